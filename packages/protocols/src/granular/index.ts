export { Granular } from "./granular.ts";
export * from "./links.ts";
export * from "./messages.ts";
export * from "./settings.ts";
