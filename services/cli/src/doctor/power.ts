import { addressOf, toHex } from "@quorate/crypto";
import type { Genesis, ValidatorSet, Vote } from "@quorate/types";

/** More names than these would bury the message. */
const MAX_NAMED = 20;

export interface Member {
  /** In hex. */
  readonly address: string;
  readonly power: bigint;
}

export function membersOf({ validators }: ValidatorSet): Member[] {
  return validators.map(({ address, power }) => ({ address: toHex(address), power }));
}

export function firstMembers(genesis: Genesis | undefined): Member[] {
  return (genesis?.validators ?? []).map(({ publicKey, power }) => ({
    address: toHex(addressOf(publicKey)),
    power,
  }));
}

function powerOf(members: readonly Member[]): bigint {
  return members.reduce((sum, { power }) => sum + power, 0n);
}

export function quorumOf(members: readonly Member[]): bigint {
  return (2n * powerOf(members)) / 3n + 1n;
}

export function listMembers(members: readonly Member[], genesis: Genesis | undefined): string {
  const names = new Map(
    genesis?.validators.map(({ publicKey, name }) => [toHex(addressOf(publicKey)), name]),
  );
  const named = members.slice(0, MAX_NAMED).map(({ address, power }) => {
    const name = names.get(address);
    return `${address} (${name ? `${name}, ` : ""}power ${power})`;
  });
  const more = members.length - named.length;
  return named.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** How far those who are heard fall short of a quorum. Undefined if they do not. */
export function shortfall(
  members: readonly Member[],
  heard: readonly string[],
  genesis: Genesis | undefined,
): string | undefined {
  const addresses = new Set(heard);
  const silent = members.filter(({ address }) => !addresses.has(address));
  const [total, needed] = [powerOf(members), quorumOf(members)];
  const present = total - powerOf(silent);
  if (present >= needed) return undefined;
  return (
    `only ${present} of ${total} voting power is heard, and a block needs ${needed}, so at least ` +
    `${needed - present} more must come online. Not heard: ${listMembers(silent, genesis)}.`
  );
}

/** A round waits for ever at the first of its two steps in which too little power has voted. */
export function shortfallInRound(
  members: readonly Member[],
  votes: readonly Vote[],
  genesis: Genesis,
): string | undefined {
  const votersOf = (step: Vote["type"]): string[] =>
    votes.flatMap(({ type, validatorAddress }) => (type === step ? toHex(validatorAddress) : []));
  return (
    shortfall(members, votersOf("prevote"), genesis) ??
    shortfall(members, votersOf("precommit"), genesis)
  );
}
