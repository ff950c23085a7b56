export { formatHostPort, listenError, parseHostPort } from "./address.ts";
export { type Cancel, type Clock, systemClock } from "./clock.ts";
export { composeServices, type StartService } from "./compose.ts";
export type * from "./config/config.ts";
export { defaultConfig } from "./config/defaults.ts";
export { loadConfig } from "./config/load.ts";
export { renderConfig } from "./config/render.ts";
export { peerAddress } from "./config/values.ts";
export { parseDuration } from "./duration.ts";
export { messageOf, UserError } from "./errors.ts";
export {
  decodeText,
  readGenesis,
  readKeptGenesis,
  readNodeKey,
  readValidatorKey,
} from "./home-files.ts";
export { lockHome } from "./home-lock.ts";
export { createLogger } from "./logger.ts";
export { type RevisionPaths, requireNoUnfinishedRecovery, revisionPaths } from "./revisions.ts";
export { type ProcessOptions, runProcess } from "./run-process.ts";
export type { Logger, Readiness, RunningService, ServiceContext } from "./service.ts";
