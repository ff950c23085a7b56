export * from "./bytes.ts";
export * from "./hash.ts";
export * from "./keys.ts";
export * from "./merkle.ts";
