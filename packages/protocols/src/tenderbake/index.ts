// "Tenderbake — A Solution to Dynamic Repeated Consensus for Blockchains". Comments cite its lines.
export { type ChainStore, memoryStore } from "./chain-store.ts";
export { positionAt, spanMs } from "./clock.ts";
export { createTenderbake, type Status, type Tenderbake } from "./machine.ts";
export type { Ballot, Block, Message, Proposal, Quorum } from "./messages.ts";
export type { Options } from "./options.ts";
export { REPLY_LIMITS } from "./pulls.ts";
