// The thesis's three classes of fault, and the mixes of them that the protocol bears.
import { quorumOf } from "@quorate/protocols/kit";
import { changeQuorumOf, triggerOf } from "@quorate/protocols/zlb";
import type { Assumption } from "../../assumptions.ts";
import { type Conditions, nodesOf } from "../../conditions.ts";

export interface Mix {
  /** May do anything. */
  readonly byzantine: number;
  /** Sends conflicting messages, but takes every step. */
  readonly deceitful: number;
  /** Any fault without conflicting messages. */
  readonly benign: number;
}

export const LIES_BY_CLASS: Readonly<Record<keyof Mix, readonly string[]>> = {
  byzantine: ["hit-and-run", "twins"],
  deceitful: ["equivocation", "double-voting"],
  benign: ["silence", "selective-release", "forgery"],
};

/** It may leave a lock without ever signing twice for one step. */
export function mayForget(lie: string): boolean {
  return ![...LIES_BY_CLASS.deceitful, ...LIES_BY_CLASS.benign, "hit-and-run"].includes(lie);
}

export function membersOf(conditions: Conditions): number[] {
  return nodesOf(conditions).slice(0, conditions.validators - (conditions.candidates ?? 0));
}

export function mixOf({ faulty }: Conditions, members: readonly number[]): Mix {
  const lies = members.flatMap((member) => faulty[member] ?? []);
  const count = (names: readonly string[]): number =>
    lies.filter((it) => names.includes(it)).length;
  const [deceitful, benign] = [count(LIES_BY_CLASS.deceitful), count(LIES_BY_CLASS.benign)];
  return { byzantine: lies.length - deceitful - benign, deceitful, benign };
}

export function coalitionOf({ byzantine, deceitful }: Mix): number {
  return byzantine + deceitful;
}

export function canFork(mix: Mix, size: number): boolean {
  return coalitionOf(mix) >= triggerOf(size);
}

/** The bound that the mix is beyond, if any: Theorems 5.2 and 5.9. */
export function excessOf(mix: Mix, size: number): string | false {
  const [quorum, changeQuorum] = [quorumOf(size), changeQuorumOf(size)];
  const atMost = (most: number, are: number, what: string): string | false =>
    are > most && `at most ${most} of ${size} members are ${what}, but ${are} are`;
  const stall = atMost(size - quorum, mix.byzantine + mix.benign, "Byzantine or benign");
  if (stall || !canFork(mix, size)) return stall;
  const mostLiars = Math.min(quorum, 2 * changeQuorum - size) - 1;
  const mostFaults = size - changeQuorum + triggerOf(size);
  return (
    atMost(mostLiars, coalitionOf(mix), "Byzantine or deceitful") ||
    atMost(mostFaults, coalitionOf(mix) + mix.benign, "faulty if enough lie to fork")
  );
}

export const BEARABLE_MIX: Assumption = (conditions) => {
  const members = membersOf(conditions);
  return excessOf(mixOf(conditions, members), members.length);
};

export const NO_AMNESIA: Assumption = (conditions) => {
  const members = membersOf(conditions);
  const lie = members.flatMap((member) => conditions.faulty[member] ?? []).find(mayForget);
  return (
    lie !== undefined &&
    canFork(mixOf(conditions, members), members.length) &&
    `liars that are enough to fork keep their locks or sign twice, but ${lie} need not`
  );
};

export const CORRECT_CANDIDATES: Assumption = (conditions) =>
  nodesOf(conditions)
    .slice(membersOf(conditions).length)
    .some((node) => node in conditions.faulty) && "the candidates are correct, but some are not";
