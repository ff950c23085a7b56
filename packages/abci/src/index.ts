export type { Application } from "./application.ts";
export { baseApplication, finalizeResponse, queryResponse, txResult } from "./base-application.ts";
