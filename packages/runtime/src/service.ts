import type { Disk } from "@quorate/storage";
import type { Logger } from "pino";
import type { Registry } from "prom-client";
import type { Clock } from "./clock.ts";
import type { Config } from "./config/config.ts";

export type { Logger };

/** What a process gives each service that it runs. */
export interface ServiceContext {
  readonly config: Config;
  /** An absolute path. */
  readonly home: string;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly metrics: Registry;
  /** Ends the process with this error. For faults after which going on would be unsafe. */
  fail(error: unknown): void;
}

export type Readiness = { readonly ready: true } | { readonly ready: false; readonly why: string };

export interface RunningService {
  readiness(): Readiness;
  /** Resolves once the service holds no socket, timer or file. */
  stop(): Promise<void>;
}
