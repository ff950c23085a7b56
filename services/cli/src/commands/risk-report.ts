import {
  type Branches,
  branchesOfMembers,
  branchesOfPower,
  confirmationPower,
  fewestToFork,
  fewestWith,
  judgeMix,
  type Mix,
  powerOf,
  type Thresholds,
  thresholdsOf,
  type Verdict,
} from "@quorate/risk";
import { UserError } from "@quorate/runtime";
import { type Cover, coverFor } from "./risk-cover.ts";
import type { Amount, RiskFlags } from "./risk-flags.ts";
import type { NamedMember, SourcedSet } from "./risk-source.ts";

type Members = readonly NamedMember[];

export interface Group {
  readonly count: number;
  readonly power: bigint;
  readonly validators: Members;
}

export interface Coalition {
  readonly power: bigint;
  /** Null if only the power was given. */
  readonly validators: Members | null;
  /** In one round. */
  readonly branches: Branches;
  readonly confirmation: { readonly power: bigint; readonly fewestValidators: number } | null;
}

export type JudgedMix = Mix & { readonly quorate: Verdict; readonly zlb: Verdict };

/** This is also the form of `--json`, with each bigint as a string. */
export interface Report {
  readonly source: SourcedSet["source"];
  readonly validators: number;
  readonly power: Thresholds;
  readonly halt: Group;
  readonly fork: Group & { readonly atLeast: number };
  readonly mix: JudgedMix | null;
  readonly coalition: Coalition;
  readonly cover: Cover;
}

function groupOf(validators: Members): Group {
  return { count: validators.length, power: powerOf(validators), validators };
}

function resolve(amount: Amount, total: bigint): bigint {
  return typeof amount === "bigint" ? amount : (total * amount.numerator) / amount.denominator;
}

function requireWithin(total: bigint, power: bigint, flags: string): void {
  if (power > total)
    throw new UserError(`${flags}: ${power} is more than the set's power, ${total}`);
}

function mixOf(flags: RiskFlags, thresholds: Thresholds): JudgedMix | null {
  const given = [flags.byzantine, flags.deceitful, flags.benign];
  if (given.every((amount) => amount === undefined)) return null;
  const { total } = thresholds;
  const mix = {
    byzantine: resolve(flags.byzantine ?? 0n, total),
    deceitful: resolve(flags.deceitful ?? 0n, total),
    benign: resolve(flags.benign ?? 0n, total),
  };
  const faulty = mix.byzantine + mix.deceitful + mix.benign;
  requireWithin(total, faulty, "--byzantine, --deceitful and --benign together");
  return { ...mix, ...judgeMix(thresholds, mix) };
}

function namedCoalition(members: Members, addresses: string[]): Omit<Coalition, "confirmation"> {
  const others = new Map(members.map((member) => [member.address, member]));
  const validators = addresses.map((address, index) => {
    const member = others.get(address);
    others.delete(address);
    if (member) return member;
    const why = addresses.indexOf(address) < index ? "is named twice" : "is not in the set";
    throw new UserError(`--coalition: validator ${address} ${why}`);
  });
  const power = powerOf(validators);
  const rest = [...others.values()].map((member) => member.power);
  return { power, validators, branches: branchesOfMembers(power, rest) };
}

function unnamedCoalition(members: Members, amount: Amount): Omit<Coalition, "confirmation"> {
  const total = powerOf(members);
  const power = resolve(amount, total);
  requireWithin(total, power, "--coalition");
  const powers = members.map((member) => member.power);
  return { power, validators: null, branches: branchesOfPower(power, powers) };
}

function coalitionOf(members: Members, choice: Amount | string[], limits: Thresholds): Coalition {
  const coalition = Array.isArray(choice)
    ? namedCoalition(members, choice)
    : unnamedCoalition(members, choice);
  const power = confirmationPower(limits, coalition.power);
  if (power === undefined) return { ...coalition, confirmation: null };
  const fewestValidators = fewestWith(members, power).length;
  return { ...coalition, confirmation: { power, fewestValidators } };
}

export function assess({ source, members }: SourcedSet, flags: RiskFlags): Report {
  const power = thresholdsOf(powerOf(members));
  const forkers = fewestToFork(members);
  const choice = flags.coalition ?? forkers.members.map(({ address }) => address);
  const coalition = coalitionOf(members, choice, power);
  return {
    source,
    validators: members.length,
    power,
    halt: groupOf(fewestWith(members, power.halt)),
    fork: { atLeast: forkers.atLeast, ...groupOf(forkers.members) },
    mix: mixOf(flags, power),
    coalition,
    cover: coverFor(coalition.branches, power, flags),
  };
}
