export { formatHostPort, listenError, parseHostPort } from "./address.ts";
export { type Cancel, type Clock, systemClock } from "./clock.ts";
export type * from "./config/config.ts";
export { defaultConfig } from "./config/defaults.ts";
export { parseDuration } from "./duration.ts";
export { messageOf, UserError } from "./errors.ts";
export type { Logger, Readiness, RunningService, ServiceContext } from "./service.ts";
