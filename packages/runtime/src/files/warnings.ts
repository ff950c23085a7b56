import type { Logger } from "../service.ts";

const given = new Set<string>();
let logger: Logger | undefined;

/** A service's warnings belong in its log. A command's go to standard error as text. */
export function logWarningsTo(processLogger: Logger): void {
  logger = processLogger;
}

/** Several services of one process read the same file. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  if (logger) logger.warn("%s", message);
  else console.error(`warning: ${message}`);
}
