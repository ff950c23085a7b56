export { Consensus } from "./consensus.ts";
export * from "./protocol.ts";
