import { utf8 } from "@quorate/crypto";
import { type AttackReport, type ForkError, reportFork, type WalkOptions } from "@quorate/light";
import type { ServiceContext } from "@quorate/runtime";

const REPORT_PATH = "data/attack.json";
const FORMAT_VERSION = 1;

/** Sends evidence of the fork to both sides, and keeps a copy that can be sent by hand. */
export async function raiseAlarm(
  fork: ForkError,
  { disk, logger }: ServiceContext,
  options: WalkOptions,
  signal: AbortSignal,
): Promise<void> {
  const keep = (attacks: readonly AttackReport[]): Promise<void> =>
    disk.replace(
      REPORT_PATH,
      utf8(
        `${JSON.stringify({ format_version: FORMAT_VERSION, fork: fork.message, attacks }, null, 2)}\n`,
      ),
    );
  const { attacks, lines } = await reportFork(fork, options, signal, keep);
  await keep(attacks);
  for (const line of lines) logger.error({ file: disk.locate(REPORT_PATH) }, "%s", line);
}
