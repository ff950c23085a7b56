import { join } from "node:path";
import { generatePrivateKey, utf8 } from "@quorate/crypto";
import {
  freePort,
  ManualClock,
  TestChain,
  tempDir,
  testBlockId,
  testContext,
  testKeys,
  until,
} from "@quorate/testkit";
import { renderGenesis, renderNodeKey } from "@quorate/types";
import { onTestFinished } from "vitest";
import { startWithSigner } from "../../src/index.ts";
import { answerWith, dialAsSigner } from "./signers.ts";

export const [KEY, OTHER_KEY] = testKeys(2);
const { genesis } = new TestChain();
export const CHAIN = genesis.chainId;
export const TIME = 1_735_689_600_123_456_789n;
export const BLOCK = testBlockId("block");
export const honest = answerWith(KEY, CHAIN);

export const vote = (changes = {}) => ({
  type: "prevote",
  height: 5,
  round: 0,
  blockId: BLOCK,
  timestamp: TIME,
  ...changes,
});
export const PROPOSAL = { height: 5, round: 0, validRound: -1, blockId: BLOCK, timestamp: TIME };

export const tcp = async () => ({ host: "127.0.0.1", port: await freePort() });
export const unix = async () => ({ path: join(tempDir(), "signer.sock") });

/** The node's side. In place of a replica, the test itself gets the `signer`. */
export async function startNode(address, { disk, clock = new ManualClock(), consensus = {} } = {}) {
  const context = testContext({ disk, clock, config: { privValidatorLaddr: address, consensus } });
  await context.disk.replace(context.config.genesisFile, utf8(renderGenesis(genesis)));
  await context.disk.replace(context.config.nodeKeyFile, utf8(renderNodeKey(generatePrivateKey())));
  const node = { ...context, address, signer: undefined };
  const service = await startWithSigner(context, async (signer) => {
    node.signer = signer;
    return { readiness: () => ({ ready: true }), stop: async () => {} };
  });
  onTestFinished(() => service.stop());
  const admissions = () => context.logs.filter(({ msg }) => msg === "a signer connected").length;
  return Object.assign(node, {
    stop: () => service.stop(),
    why: () => service.readiness().why,
    ready: () => until(() => service.readiness().ready),
    async admit(answer = honest, identity = undefined) {
      const before = admissions();
      const remote = dialAsSigner(address, answer, identity);
      await until(() => admissions() > before && node.signer);
      return remote;
    },
  });
}

export async function connectedNode(options = {}) {
  const node = await startNode(await tcp(), options);
  return { node, remote: await node.admit() };
}
