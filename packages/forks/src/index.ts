export * from "./fork.ts";
export * from "./fork-json.ts";
export * from "./polka.ts";
