// "On Finality in Blockchains", section 5.3.
export * from "./messages.ts";
export { AccountableForking } from "./process.ts";
