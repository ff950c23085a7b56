// One step of "A Tendermint Light Client": `ValidAndVerified` in its Figure 4. Pure.
import { equalBytes } from "@quorate/crypto";
import {
  BlockIdFlag,
  check,
  formatTime,
  type Header,
  InvalidDataError,
  isLaterRevision,
  required,
  type ValidatorSet,
} from "@quorate/types";
import { checkNextValidators, checkSameHash, checkSound, type LightBlock } from "./light-block.ts";
import { describeRevision } from "./revision.ts";
import {
  describeExpiry,
  formatSeconds,
  isSafeTrustLevel,
  isWithinTrustingPeriod,
  type TrustLevel,
  type TrustOptions,
} from "./trust.ts";

export interface Verdict {
  readonly verdict: "verified" | "not-enough-trust" | "invalid";
  readonly reason: string;
}

export interface Step {
  readonly trusted: Pick<LightBlock, "header" | "nextValidators">;
  readonly untrusted: LightBlock;
  readonly options: TrustOptions;
  readonly now: bigint;
}

const isSameChain = (trusted: Header, next: Header): boolean => next.chainId === trusted.chainId;
const isHigher = (trusted: Header, next: Header): boolean => next.height > trusted.height;
const isLater = (trusted: Header, next: Header): boolean => next.time > trusted.time;

export function isAdjacent(trusted: Header, next: Header): boolean {
  return next.height === trusted.height + 1;
}

function exceedsTrustLevel(power: bigint, totalPower: bigint, level: TrustLevel): boolean {
  return power * level.denominator > totalPower * level.numerator;
}

export function checkNotFromFuture(header: Header, options: TrustOptions, now: bigint): void {
  check(
    header.time < now + options.clockDriftNs,
    `the header is from the future: its time is ${formatTime(header.time)}, it is now ` +
      `${formatTime(now)}, and the allowed clock drift is ${formatSeconds(options.clockDriftNs)}`,
  );
}

function checkFollows({
  trusted: { header: old },
  untrusted: { header },
  options,
  now,
}: Step): void {
  if (!isWithinTrustingPeriod(old, options, now)) {
    throw new InvalidDataError(describeExpiry(old, options, now));
  }
  const [found, expected] = [JSON.stringify(header.chainId), JSON.stringify(old.chainId)];
  if (isLaterRevision(header.chainId, old.chainId)) {
    throw new InvalidDataError(`its chain id ${describeRevision(header.chainId, old.chainId)}`);
  }
  check(isSameChain(old, header), `the header has chain id ${found}, not the trusted ${expected}`);
  check(isHigher(old, header), `height ${header.height} is not above the trusted ${old.height}`);
  check(
    isLater(old, header),
    `the header's time ${formatTime(header.time)} is not after the trusted ${formatTime(old.time)}`,
  );
  checkNotFromFuture(header, options, now);
}

/** A sound commit has one checked slot per validator, so nobody is counted or checked twice. */
function powerOfSigners({ commit, validators }: LightBlock, trusted: ValidatorSet): bigint {
  let power = 0n;
  for (const [slot, { address, publicKey }] of validators.validators.entries()) {
    if (commit.signatures[slot]?.flag !== BlockIdFlag.COMMIT) continue;
    const known = trusted.find(address);
    if (known && equalBytes(known.publicKey.bytes, publicKey.bytes)) power += known.power;
  }
  return power;
}

/** Sequential verification: the trusted header names these very validators. */
function judgeAdjacent({ trusted, untrusted }: Step): Verdict {
  const [found, named] = [untrusted.validators.hash, trusted.header.nextValidatorsHash];
  checkSameHash(found, named, "the validator set", "the trusted header's next validators hash is");
  return { verdict: "verified", reason: "signed by the validators that the header before names" };
}

/** Corollary 1: more than a third of the trusted power includes a correct validator. */
function judgeSkip({ trusted, untrusted, options: { trustLevel } }: Step): Verdict {
  const validators = required(trusted.nextValidators, "the trusted block's next validator set");
  checkNextValidators(trusted.header, validators);
  const power = powerOfSigners(untrusted, validators);
  const isEnough = exceedsTrustLevel(power, validators.totalPower, trustLevel);
  return {
    verdict: isEnough ? "verified" : "not-enough-trust",
    reason:
      `signed by ${power} of the ${validators.totalPower} trusted voting power, which is ` +
      `${isEnough ? "" : "not "}more than ${trustLevel.numerator}/${trustLevel.denominator}`,
  };
}

function judge(step: Step, checkBlock?: (block: LightBlock) => void): Verdict {
  if (!isSafeTrustLevel(step.options.trustLevel)) {
    throw new RangeError("the trust level must be from 1/3 to 1");
  }
  try {
    checkFollows(step);
    checkBlock?.(step.untrusted);
    const isNext = isAdjacent(step.trusted.header, step.untrusted.header);
    return isNext ? judgeAdjacent(step) : judgeSkip(step);
  } catch (error) {
    if (error instanceof InvalidDataError) return { verdict: "invalid", reason: error.message };
    throw error;
  }
}

/** Whether trust passes from one block to a higher one. */
export function verifyStep(step: Step): Verdict {
  return judge(step, checkSound);
}

/** For a block that has passed `checkSound`: bisection may judge it many times. */
export function verifySoundStep(step: Step): Verdict {
  return judge(step);
}
