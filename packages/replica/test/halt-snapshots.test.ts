import { signCommit, testBlockId } from "@quorate/testkit";
import { commitToProto, initialValidatorSet, publicKeyToProto } from "@quorate/types";
import { expect, test } from "vitest";
import { CHAIN_ID, Cluster } from "./support/cluster.ts";
import { chain, FAST, newcomer, PARAMS } from "./support/newcomer.ts";
import { SnapshotApp } from "./support/snapshot-app.ts";
import { tamper } from "./support/tamper.ts";

const forkHeightOf = async (node) => (await node.chain.status({})).forkHeight;

test("a node that starts from a halted peer's snapshot halts too, with no block to sync", async () => {
  const { cluster, source } = await chain(32);
  const validators = initialValidatorSet(cluster.genesis.validators);
  const content = { height: 25, blockId: testBlockId("rival"), timestamp: 5n };
  await source.chain.showCommit(
    commitToProto(signCommit(CHAIN_ID, cluster.keys, validators, content)),
  );
  const node = await newcomer(cluster, [source]);
  await cluster.until(async () => (await forkHeightOf(node)) === 25, 20_000);
  expect(await node.height()).toBe(30);
});

/** A copy of the only validator, which makes a branch of its own from the first block, and stops. */
async function branch(cluster, name, height, validatorUpdates = []) {
  const { wrapApp } = new SnapshotApp((calls) => ({
    finalizeBlock: (request) => ({
      ...calls.finalizeBlock(request),
      validatorUpdates: request.height === 5 ? validatorUpdates : [],
    }),
    prepareProposal: ({ height }) => ({ txs: height === 1 ? [Buffer.from(name)] : [] }),
  }));
  const node = await cluster.add({ key: cluster.keys[0], config: FAST, wrapApp });
  await cluster.reach(height, [node]);
  await node.stop();
  return Object.assign(node, { id: name.repeat(40), sentry: true });
}

test.each([
  ["behind", "the same", 40, false],
  ["behind", "other", 40, true],
  ["ahead", "the same", 31, false],
  ["ahead", "other", 31, true],
])(
  "a node that still lacks old headers, %s and with %s validators, finds where the branches part",
  async (_, __, height, changes) => {
    const cluster = new Cluster(1, { params: PARAMS });
    const update = { pubKey: publicKeyToProto(cluster.keys[8].publicKey), power: 1n };
    const a = await branch(cluster, "a", height, changes ? [update] : []);
    const b = await branch(cluster, "b", 35);
    let isSlow = true;
    const withheld = ({ $case, value }) => isSlow && $case === "headers" && value.count > 1;
    tamper(b, { answer: (question, bytes) => (withheld(question) ? new Uint8Array() : bytes) });
    await Promise.all([a.start(), b.start()]);
    const node = await newcomer(cluster, [b]);
    await cluster.reach(35, [node]);

    cluster.hub.connect(node.id, a.id);
    await cluster.clock.advance(1000);
    isSlow = false;
    await cluster.until(async () =>
      (await Promise.all([a, b, node].map(forkHeightOf))).every((found) => found === 1),
    );
    for (const { context } of [a, node]) {
      expect(await context.metrics.metrics()).toContain("quorate_consensus_peers_banned_total 0");
    }
  },
);
