import { existsSync } from "node:fs";
import { resolve } from "node:path";

const BUILT_COMMAND = resolve(import.meta.dirname, "../../../dist/quorate.js");

/** The command to measure. */
export function quorateBinary({ QUORATE_BIN }: NodeJS.ProcessEnv = process.env): string {
  if (QUORATE_BIN) return QUORATE_BIN;
  if (existsSync(BUILT_COMMAND)) return BUILT_COMMAND;
  throw new Error(`${BUILT_COMMAND} is missing: run pnpm build, or set QUORATE_BIN`);
}
