import { formatTime, type Header, SECOND } from "@quorate/types";
import { TrustExpiredError } from "./errors.ts";

export interface TrustLevel {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export interface TrustOptions {
  /** Must be well under the chain's unbonding period. */
  readonly trustingPeriodNs: bigint;
  readonly clockDriftNs: bigint;
  /** A skip needs signatures from more than this share of the trusted power. */
  readonly trustLevel: TrustLevel;
}

export const DEFAULT_TRUST: TrustOptions = {
  trustingPeriodNs: 336n * 3600n * SECOND,
  clockDriftNs: 10n * SECOND,
  trustLevel: { numerator: 1n, denominator: 3n },
};

/** A header that the user trusts on grounds of their own. */
export interface TrustRoot {
  readonly height: number;
  readonly hash: Uint8Array;
}

/** Below a third, every signer of a skip could be faulty. */
export function isSafeTrustLevel({ numerator, denominator }: TrustLevel): boolean {
  return denominator > 0n && numerator * 3n >= denominator && numerator <= denominator;
}

export function isWithinTrustingPeriod(
  { time }: Pick<Header, "time">,
  { trustingPeriodNs }: TrustOptions,
  now: bigint,
): boolean {
  return now < time + trustingPeriodNs;
}

export function formatSeconds(durationNs: bigint): string {
  return `${Number(durationNs) / Number(SECOND)}s`;
}

export function describeExpiry(header: Header, options: TrustOptions, now: bigint): string {
  return (
    `the trusted header at height ${header.height} expired at ` +
    `${formatTime(header.time + options.trustingPeriodNs)}, when its trusting period of ` +
    `${formatSeconds(options.trustingPeriodNs)} ended; it is now ${formatTime(now)}`
  );
}

export function requireUnexpired(header: Header, options: TrustOptions, now: bigint): void {
  if (isWithinTrustingPeriod(header, options, now)) return;
  throw new TrustExpiredError(`${describeExpiry(header, options, now)}. Use a newer trust root`);
}
