// ZLB, from chapter 5 of "The Blockchain of Oz", with Tendermint in place of its Basilic consensus.
export { choose } from "./change.ts";
export * from "./claims.ts";
export * from "./coins.ts";
export { idOf } from "./ids.ts";
export { RELAY_DELAYS } from "./instance.ts";
export type * from "./messages.ts";
export * from "./node.ts";
export * from "./thresholds.ts";
export { Verifier } from "./verifier.ts";
