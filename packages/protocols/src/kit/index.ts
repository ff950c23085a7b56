export * from "./block-tree.ts";
export * from "./early-messages.ts";
export * from "./machine.ts";
export * from "./votes.ts";
