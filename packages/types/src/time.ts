// Times and durations are nanoseconds. All nine digits are hashed and signed, so never a Date.
import type * as pb from "@quorate/proto/types";
import { check, InvalidDataError, required } from "./invalid-data.ts";

export const MILLISECOND = 1_000_000n;
export const SECOND = 1_000_000_000n;

/** The start of the year 1, which stands for "no time". */
export const ZERO_TIME = -62_135_596_800n * SECOND;
const YEAR_10000 = 253_402_300_800n * SECOND;

function checkRange(time: bigint): bigint {
  check(time >= ZERO_TIME && time < YEAR_10000, "time is outside the years 1 to 9999");
  return time;
}

export function timeToProto(time: bigint): pb.Timestamp {
  const nanos = ((time % SECOND) + SECOND) % SECOND;
  return { seconds: (time - nanos) / SECOND, nanos: Number(nanos) };
}

export function timeFromProto(timestamp: pb.Timestamp | undefined): bigint {
  const { seconds, nanos } = required(timestamp, "time");
  check(nanos >= 0 && nanos < 1e9, "time has nanoseconds outside one second");
  return checkRange(seconds * SECOND + BigInt(nanos));
}

export function durationToProto(duration: bigint): pb.Duration {
  return { seconds: duration / SECOND, nanos: Number(duration % SECOND) };
}

export function durationFromProto(duration: pb.Duration | undefined): bigint {
  const { seconds = 0n, nanos = 0 } = duration ?? {};
  check(Math.abs(nanos) < 1e9, "duration has nanoseconds outside one second");
  check(seconds * BigInt(nanos) >= 0n, "duration's seconds and nanoseconds differ in sign");
  const total = seconds * SECOND + BigInt(nanos);
  check(BigInt.asIntN(64, total) === total, "duration is longer than 292 years");
  return total;
}

/** RFC 3339 in UTC, without trailing zeros in the fraction. */
export function formatTime(time: bigint): string {
  const { seconds, nanos } = timeToProto(time);
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  const fraction = String(nanos).padStart(9, "0").replace(/0+$/, "");
  return fraction ? `${whole}.${fraction}Z` : `${whole}Z`;
}

const RFC_3339 =
  /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;

export function parseTime(text: string): bigint {
  const [, whole, fraction = "", sign, hours = "0", minutes = "0"] = RFC_3339.exec(text) ?? [];
  const epochMs = Date.parse(`${whole}Z`);
  // Date.parse takes the 30th of February for a day in March.
  if (Number.isNaN(epochMs) || new Date(epochMs).toISOString().slice(0, 19) !== whole) {
    const shown = JSON.stringify(text.slice(0, 60));
    throw new InvalidDataError(`expected a time such as 2024-05-01T12:00:00Z, got ${shown}`);
  }
  const offset = BigInt(Number(hours) * 3600 + Number(minutes) * 60) * SECOND;
  const local = BigInt(epochMs) * MILLISECOND + BigInt(fraction.padEnd(9, "0"));
  return checkRange(sign === "-" ? local + offset : local - offset);
}

/** For files and flags. It also takes a space for the `T`, and the offset that `date +%z` prints. */
export function parseTypedTime(text: string): bigint {
  const typed = text.trim().toUpperCase();
  return parseTime(typed.replace(/^(.{10}) /, "$1T").replace(/ ?([+-]\d\d):?(\d\d)$/, "$1:$2"));
}
