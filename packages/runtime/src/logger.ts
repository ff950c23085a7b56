import { pino } from "pino";
import type { Config } from "./config/config.ts";
import { printable } from "./errors.ts";
import type { Logger } from "./service.ts";

/** Lines are dropped while this much waits for a reader that has stalled. */
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

function ignore(): void {}

function writeLine(line: string): void {
  const { stderr } = process;
  if (stderr.writable && stderr.writableLength < MAX_UNREAD_BYTES) stderr.write(printable(line));
}

/** Writes JSON lines to standard error. A log that nobody reads never stops the process. */
export function createLogger(name: string, level: Config["logLevel"] = "info"): Logger {
  process.stderr.off("error", ignore).on("error", ignore);
  return pino(
    {
      level,
      base: { name, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: pino.stdSerializers.err, error: pino.stdSerializers.err },
    },
    { write: writeLine },
  );
}
