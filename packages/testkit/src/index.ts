export { type TestBlock, TestChain } from "./chain.ts";
export {
  keyOf,
  signCommit,
  signVote,
  testBlockId,
  testKeys,
  testValidators,
} from "./chain-signing.ts";
export { conformancePath, hasConformanceData, readConformanceJson } from "./conformance.ts";
export { type TestContext, testContext } from "./context.ts";
export { forgeBlock } from "./forgery.ts";
export { lightBlockJson, recordedLightBlock, startLightProvider } from "./light-provider.ts";
export { ManualClock } from "./manual-clock.ts";
export { startNatsServer } from "./nats-server.ts";
export { partedChains } from "./parted-chains.ts";
export { freePort, freePorts } from "./ports.ts";
export { WAYS_TO_SAVE } from "./saved.ts";
export { forkedChains, signQuorum } from "./staged-fork.ts";
export { tempDir } from "./temp-dir.ts";
export { until } from "./until.ts";
