export { type Cancel, type Clock, systemClock } from "./clock.ts";
export type * from "./config/config.ts";
export type { Logger, Readiness, RunningService, ServiceContext } from "./service.ts";
