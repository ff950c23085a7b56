import {
  type Clock,
  type Config,
  defaultConfig,
  type ServiceContext,
  systemClock,
} from "@quorate/runtime";
import { createMemoryDisk, type Disk } from "@quorate/storage";
import { pino } from "pino";
import { Registry } from "prom-client";

type DeepPartial<Value> = Value extends Uint8Array | readonly unknown[]
  ? Value
  : Value extends object
    ? { readonly [Key in keyof Value]?: DeepPartial<Value[Key]> }
    : Value;

export interface LogLine {
  readonly level: string;
  readonly msg: string;
  readonly [field: string]: unknown;
}

export interface TestContext extends ServiceContext {
  /** Every line from `debug` up. */
  readonly logs: LogLine[];
  readonly failures: unknown[];
}

export interface TestContextOptions {
  readonly config?: DeepPartial<Config>;
  readonly clock?: Clock;
  readonly disk?: Disk;
  readonly home?: string;
}

/** So that no test takes a well-known port, or listens beyond loopback, by default. */
const ANY_LOOPBACK_PORT = { laddr: { host: "127.0.0.1", port: 0 } };
const LISTENERS = { rpc: ANY_LOOPBACK_PORT, p2p: ANY_LOOPBACK_PORT, light: ANY_LOOPBACK_PORT };

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value?.constructor === Object;
}

function merge(base: unknown, changes: unknown): unknown {
  if (!isRecord(base) || !isRecord(changes)) return changes;
  const merged = Object.entries(changes).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

/** Has the system's clock and a memory disk, unless given others. */
export function testContext(options: TestContextOptions = {}): TestContext {
  const home = options.home ?? options.disk?.locate(".") ?? "/memory";
  const logs: LogLine[] = [];
  const failures: unknown[] = [];
  return {
    home,
    config: merge(merge(defaultConfig(home), LISTENERS), options.config ?? {}) as Config,
    disk: options.disk ?? createMemoryDisk(home),
    clock: options.clock ?? systemClock,
    logger: pino(
      {
        level: "debug",
        base: null,
        timestamp: false,
        formatters: { level: (level) => ({ level }) },
      },
      { write: (line) => void logs.push(JSON.parse(line)) },
    ),
    metrics: new Registry(),
    fail: (error) => void failures.push(error),
    logs,
    failures,
  };
}
