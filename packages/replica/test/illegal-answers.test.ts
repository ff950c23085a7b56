import { generatePrivateKey } from "@quorate/crypto";
import { testKeys } from "@quorate/testkit";
import { DEFAULT_PARAMS, publicKeyToProto } from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";

const [own, stranger] = testKeys(2);
const update = ({ publicKey }, power) => ({ pubKey: publicKeyToProto(publicKey), power });
const validators = (...validatorUpdates) => ({ validatorUpdates });
const params = (consensusParamUpdates) => ({ consensusParamUpdates });
const enabledAt = (height) => ({ abci: { voteExtensionsEnableHeight: height } });

const changing = (call, changes, height) => (app) => ({
  ...app,
  async [call](request) {
    return { ...(await app[call](request)), ...(request.height === height && changes) };
  },
});

async function expectStopAtHeight3(call, changes, why, genesisParams = {}) {
  const cluster = new Cluster(1, { params: { ...DEFAULT_PARAMS, ...genesisParams } });
  const method = call[0].toLowerCase() + call.slice(1);
  const node = await cluster.add({ wrapApp: changing(method, changes, 3) });
  await cluster.clock.advance(5000);
  const [{ message }] = node.context.failures;
  expect(message).toMatch(new RegExp(`answer to ${call}( at height 3)? is illegal`));
  expect(message).toMatch(why);
  expect(await node.height()).toBe(2);
  const stored = await node.block(2);

  await node.stop();
  node.wrapApp = (app) => app;
  await node.start();
  await cluster.reach(5);
  expect(await node.block(2)).toEqual(stored);
}

test.each([
  ["a negative power", validators(update(stranger, -1n)), /negative/],
  ["one validator twice", validators(update(own, 1n), update(own, 2n)), /twice|duplicate/],
  ["the removal of a stranger", validators(update(stranger, 0n)), /remove/],
  ["too much power", validators(update(stranger, 2n ** 60n)), /power/],
  ["a barred kind of key", validators(update(generatePrivateKey("secp256k1"), 1n)), /secp256k1/],
  ["no key", validators({ pubKey: undefined, power: 1n }), /key/],
  ["a result too many", { txResults: [{}] }, /1 results for 0 transactions/],
  ["blocks of no bytes", params({ block: { maxBytes: 0, maxGas: -1n } }), /block.max_bytes/],
  [
    "blocks too small for a header",
    params({
      block: { maxBytes: 100, maxGas: -1n },
      evidence: {
        ...DEFAULT_PARAMS.evidence,
        maxAgeDuration: { seconds: 1n, nanos: 0 },
        maxBytes: 0,
      },
    }),
    /leaves no room/,
  ],
  ["an enable height that has come", params(enabledAt(3n)), /must be above the height 3/],
])("%s in FinalizeBlock stops the node, which goes on once it is mended", (_, changes, why) =>
  expectStopAtHeight3("FinalizeBlock", changes, why),
);

test.each([
  ["FinalizeBlock", params(enabledAt(0n)), /cannot change once it is reached/],
  ["PrepareProposal", { txs: [new Uint8Array(22 * 1024 * 1024)] }, /above the limit/],
  ["ExtendVote", { voteExtension: new Uint8Array(1024 * 1024 + 1) }, /too many/],
])("with extensions on, so does an illegal answer to %s", (call, changes, why) =>
  expectStopAtHeight3(call, changes, why, enabledAt(1n)),
);

test.each([
  ["a validator without power", { validators: [update(own, 0n)] }, /power|remove|empty/],
  ["illegal parameters", { consensusParams: enabledAt(-1n) }, /must not be negative/],
])("%s in InitChain stops the start, and a mended one starts", async (_, changes, why) => {
  const cluster = new Cluster(1);
  const wrapApp = changing("initChain", changes, undefined);
  const { message } = await cluster.add({ wrapApp }).catch((error) => error);
  expect(message).toMatch("answer to InitChain is illegal");
  expect(message).toMatch(why);
  const [node] = cluster.nodes;
  node.wrapApp = (app) => app;
  await node.start();
  await cluster.reach(2);
});
