// "On Finality in Blockchains", section 5.2.
export * from "./blocks.ts";
export { LowestId } from "./process.ts";
