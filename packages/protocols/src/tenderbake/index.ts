// "Tenderbake — A Solution to Dynamic Repeated Consensus for Blockchains". Comments cite its lines.
export type { Saved } from "./baker.ts";
export { type ChainStore, memoryStore } from "./chain-store.ts";
export { positionAt, spanMs } from "./clock.ts";
export { createTenderbake, type Status, type Tenderbake } from "./machine.ts";
export type { Ballot, Block, Endorsable, Message, Proposal, Quorum } from "./messages.ts";
export type { Options } from "./options.ts";
