import { resolve } from "node:path";
import { createFileDisk } from "@quorate/storage";
import { Registry } from "prom-client";
import { systemClock } from "./clock.ts";
import type { StartService } from "./compose.ts";
import type { Config } from "./config/config.ts";
import { loadConfig } from "./config/load.ts";
import { messageOf, UserError } from "./errors.ts";
import { logWarningsTo } from "./files/warnings.ts";
import { lockHome } from "./home-lock.ts";
import { serveInstrumentation } from "./instrumentation.ts";
import { createLogger } from "./logger.ts";
import { registerProcessMetrics } from "./process-metrics.ts";
import { requireNoUnfinishedRecovery } from "./revisions.ts";
import type { Logger, Readiness, ServiceContext } from "./service.ts";

export interface ProcessOptions {
  readonly home: string;
  /** For the log, and for whoever finds the home locked. */
  readonly name: string;
  /** What the home must be for, if not Tendermint. */
  readonly protocol?: string;
  /** Applies the command line's flags to what the file says. */
  readonly adjustConfig?: ((config: Config) => Config) | undefined;
}

/** Well within the 30 s that Kubernetes waits before it kills. */
const STOP_DEADLINE_MS = 10_000;

/** Exits at once, without stopping anything: after such a fault nothing more may be signed. */
function exitWith(logger: Logger, error: unknown): never {
  // Even a silenced process says why it ends.
  logger.level = "error";
  logger.error(error instanceof UserError ? {} : { err: error }, "%s", messageOf(error));
  process.exit(1);
}

/** Resolves when the process is asked to stop, and ends it if stopping then takes too long. */
function stopRequest(logger: Logger): Promise<void> {
  return new Promise((requested) => {
    let deadline: NodeJS.Timeout | undefined;
    let signals = 0;

    function force(why: string): never {
      logger.warn({ why }, "exiting before the stop has finished");
      process.exit(0);
    }

    function request(why: string): void {
      if (deadline !== undefined) return;
      deadline = setTimeout(force, STOP_DEADLINE_MS, "the deadline has passed");
      logger.info({ why }, "stopping");
      requested();
    }

    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.on(signal, () => (++signals > 1 ? force("a second signal") : request(signal)));
    }
    process.on("disconnect", () => request("the parent has gone"));
    if (process.connected === false) request("the parent has gone");
    // Signal handlers alone do not keep Node running.
    setInterval(() => {}, STOP_DEADLINE_MS);
  });
}

function createContext(options: ProcessOptions, logger: Logger): ServiceContext {
  const home = resolve(options.home);
  let unusedKeys: string[] | undefined;
  const noteUnused = (keys: string[]): void => {
    unusedKeys = keys;
  };
  const loaded = loadConfig(home, noteUnused, options.protocol);
  const config = options.adjustConfig?.(loaded) ?? loaded;
  logger.level = config.logLevel;
  if (unusedKeys) logger.warn({ keys: unusedKeys }, "ignoring config keys that only CometBFT uses");
  return {
    config,
    home,
    disk: createFileDisk(home),
    clock: systemClock,
    logger,
    metrics: new Registry(),
    fail: (error) => exitWith(logger, error),
  };
}

/** Runs a service as the whole process, and exits: with 0 when asked to stop, with 1 on a fault. */
export async function runProcess(options: ProcessOptions, start: StartService): Promise<never> {
  const logger = createLogger(options.name);
  logWarningsTo(logger);
  process.on("uncaughtException", (error) => exitWith(logger, error));
  process.on("unhandledRejection", (error) => exitWith(logger, error));
  try {
    const context = createContext(options, logger);
    const stopRequested = stopRequest(logger);
    lockHome(context.home, options.name);
    await requireNoUnfinishedRecovery(context.disk);

    let readiness = (): Readiness => ({ ready: false, why: "starting" });
    const { laddr } = context.config.instrumentation;
    if (laddr) {
      registerProcessMetrics(context.metrics, context.home, () => readiness());
      await serveInstrumentation(laddr, context.metrics, () => readiness());
    }

    const service = await start(context);
    readiness = () => service.readiness();
    logger.info({ home: context.home }, "started");

    await stopRequested;
    readiness = () => ({ ready: false, why: "stopping" });
    await service.stop();
    logger.info("stopped");
  } catch (error) {
    exitWith(logger, error);
  }
  process.exit(0);
}
