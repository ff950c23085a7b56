import { fromHex } from "@quorate/crypto";
import type { TrustLevel, TrustOptions } from "@quorate/light";
import { parseDuration, systemClock } from "@quorate/runtime";
import { parseTypedTime } from "@quorate/types";
import { type Command, Option } from "commander";
import { explained } from "./flags.ts";

export interface TrustFlags {
  readonly trustingPeriod: bigint;
  readonly clockDrift: bigint;
  readonly trustLevel: TrustLevel;
  readonly now?: bigint;
  readonly json?: boolean;
}

export const heightFlag = explained((text) => {
  const height = /^\d+$/.test(text) ? Number(text) : 0;
  if (height > 0 && Number.isSafeInteger(height)) return height;
  throw new Error("expected a height of at least 1");
});

export const hashFlag = explained((text) => {
  const digits = text.replace(/^0x/i, "");
  if (/^[0-9a-f]{64}$/i.test(digits)) return fromHex(digits);
  throw new Error("expected a hash of 64 hex digits");
});

const durationFlag = explained((text) => BigInt(Math.round(parseDuration(text) * 1e6)));

const periodFlag = explained((text) => {
  const periodNs = durationFlag(text);
  if (periodNs > 0n) return periodNs;
  throw new Error("expected a duration above zero");
});

const levelFlag = explained((text): TrustLevel => {
  const [, above = "0", below = "1"] = /^(\d+)(?:\/(\d+))?$/.exec(text) ?? [];
  const [numerator, denominator] = [BigInt(above), BigInt(below)];
  const isSafe = numerator > 0n && numerator <= denominator && numerator * 3n >= denominator;
  if (isSafe) return { numerator, denominator };
  throw new Error("expected a fraction from 1/3 to 1");
});

function option<Value>(
  flags: string,
  description: string,
  parse: (text: string) => Value,
  byDefault: string,
): Option {
  return new Option(flags, description).argParser(parse).default(parse(byDefault), byDefault);
}

export function withTrustFlags(command: Command): Command {
  return command
    .addOption(
      option(
        "--trusting-period <duration>",
        "how long a header stays trusted; keep it well under the unbonding period",
        periodFlag,
        "336h",
      ),
    )
    .addOption(
      option(
        "--clock-drift <duration>",
        "how far ahead a header may be dated",
        durationFlag,
        "10s",
      ),
    )
    .addOption(
      option(
        "--trust-level <fraction>",
        "a skip needs more than this share of the trusted power",
        levelFlag,
        "1/3",
      ),
    )
    .option("--json", "print the result as JSON");
}

export function nowOption(): Option {
  const description = "judge as of this RFC 3339 time, to audit old data";
  return new Option("--now <time>", description).argParser(explained(parseTypedTime));
}

export function trustOptionsOf(flags: TrustFlags): TrustOptions & { now(): bigint } {
  return {
    trustingPeriodNs: flags.trustingPeriod,
    clockDriftNs: flags.clockDrift,
    trustLevel: flags.trustLevel,
    now: () => flags.now ?? systemClock.now(),
  };
}
