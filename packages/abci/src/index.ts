export { parseAbciAddress } from "./address.ts";
export type { Application } from "./application.ts";
export { baseApplication, finalizeResponse, queryResponse, txResult } from "./base-application.ts";
export type { Protocol } from "./calls.ts";
export { ExternalApplication } from "./client.ts";
export { ApplicationAway, ApplicationException, ProtocolError } from "./errors.ts";
export { serveAbci } from "./server.ts";
