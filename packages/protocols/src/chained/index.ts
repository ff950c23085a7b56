// "Chained Tendermint: A Parallel BFT Consensus Mechanism", section V.
export * from "./messages.ts";
export { Notary } from "./notary.ts";
export { HEIGHT_TIMEOUT } from "./pace.ts";
export { Chained } from "./replica.ts";
