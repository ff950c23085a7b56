// What `tendermint` and `polc` share: messages, relaying, and the passage from height to height.
export * from "./chain.ts";
export type { Core, Rules } from "./height.ts";
export * from "./messages.ts";
export * from "./timeouts.ts";
export type { VoteLog } from "./vote-log.ts";
