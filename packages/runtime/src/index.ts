export { formatHostPort, parseHostPort } from "./address.ts";
export { type Cancel, type Clock, systemClock } from "./clock.ts";
export { requireNoCometBftData } from "./cometbft-data.ts";
export { composeServices, type StartService } from "./compose.ts";
export type * from "./config/config.ts";
export { defaultConfig } from "./config/defaults.ts";
export { loadConfig } from "./config/load.ts";
export { renderConfig } from "./config/render.ts";
export { peerAddress, peerList } from "./config/values.ts";
export { parseDuration } from "./duration.ts";
export { messageOf, printable, UserError } from "./errors.ts";
export { faultIn, parseUserFile, readUserFile } from "./files/read.ts";
export { nearestKey } from "./files/spelling.ts";
export { decodeText, encodingOf } from "./files/text.ts";
export { readTlsFiles } from "./files/tls.ts";
export { parseToml } from "./files/toml.ts";
export {
  MAX_GENESIS_BYTES,
  readGenesis,
  readKeptGenesis,
  readNodeKey,
  readValidatorKey,
} from "./home-files.ts";
export { holderOfHome, lockHome } from "./home-lock.ts";
export { listenError, listenOn, MAX_SOCKET_PATH_BYTES } from "./listen.ts";
export { createLogger } from "./logger.ts";
export { pause } from "./pause.ts";
export { requireNoUnfinishedRecovery, revisionPaths } from "./revisions.ts";
export { runProcess } from "./run-process.ts";
export type { Logger, Readiness, RunningService, ServiceContext } from "./service.ts";
export { type InTurn, takingTurns } from "./turns.ts";
