// What the three protocols of "Notes on modern consensus protocols" have in common.
export * from "./clocked.ts";
export { SEARCH_DELTAS } from "./ledger.ts";
export * from "./messages.ts";
export * from "./processor.ts";
