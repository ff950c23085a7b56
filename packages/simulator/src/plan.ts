import type { Attack } from "./fork/attack.ts";

/** What a faulty validator does. Each but `silent` runs a real replica and twists what it says. */
export const LIES = [
  "silent",
  "twins",
  "equivocate-proposals",
  "equivocate-votes",
  "forget-locks",
  "false-valid-round",
  "invalid-blocks",
  "withhold-parts",
  "selective-quorum",
  "false-time",
  "flood",
  "replay",
  "forge",
  "false-sync",
  "false-fork",
] as const;
export type Lie = (typeof LIES)[number];

/** What goes wrong, by no validator's fault, until the network is stable. */
export const MISHAPS = [
  /** Messages take many times longer than they will once it is. */
  "delays",
  /** Single messages are lost, repeated and reordered. */
  "unruly-links",
  /** Proposals and votes are kept from chosen nodes, so that some lock and others do not. */
  "aimed-delays",
  "partitions",
  "crashes",
  "full-disks",
  "bad-clocks",
] as const;
export type Mishap = (typeof MISHAPS)[number];

export interface NodePlan {
  readonly name: string;
  /** The number of the key that it signs with. Undefined for a sentry. */
  readonly validator: number | undefined;
  /** Empty for a correct node. */
  readonly lies: readonly Lie[];
}

/** The application asks for this power at this height, so it holds two heights later. */
export interface PowerChange {
  readonly height: number;
  readonly validator: number;
  readonly power: bigint;
}

/** A correct node that starts only once the chain has this height, and then has to catch up. */
export interface Latecomer {
  readonly place: number;
  readonly via: "blocks" | "snapshot";
  readonly atHeight: number;
}

/** Everything about a run but its dice. Nodes are named by their place in `nodes`. */
export interface Plan {
  readonly seed: number;
  /** By validator, at genesis. Zero for one that may join later. */
  readonly powers: readonly bigint[];
  readonly changes: readonly PowerChange[];
  readonly nodes: readonly NodePlan[];
  readonly links: readonly (readonly [number, number])[];
  readonly mishaps: readonly Mishap[];
  /** These nodes are cut off from the rest until the network is stable. */
  readonly isolated: readonly number[];
  /** The network is stable from this time, or from this height if the chain gets there first. */
  readonly stableAtMs: number;
  readonly stableAtHeight: number;
  /** Every correct node must commit this many heights beyond the chain's tip at that moment. */
  readonly heights: number;
  /** How long a message takes on a stable network. */
  readonly delayMs: { readonly min: number; readonly max: number };
  /** The propose timeout is twice the base, and the other two equal it. */
  readonly timeoutMs: { readonly base: number; readonly delta: number };
  /** Twenty propose timeouts unless set, as by default. */
  readonly silentRetryMs?: number;
  /** Zero for no transactions. */
  readonly txEveryMs: number;
  readonly txBytes: number;
  readonly extensions: boolean;
  readonly latecomer: Latecomer | undefined;
  /** Nodes drop each block that all correct nodes have, and headers after two more. */
  readonly pruning: boolean;
  /** The run breaks the fault bound on purpose, and should end in a fork. */
  readonly expectsFork: boolean;
  /** In place of mishaps and a stable network: a fork, which must be halted and audited. */
  readonly attack?: Attack;
}

export function isCorrect(node: NodePlan): boolean {
  return node.lies.length === 0;
}

export function correctValidators({ nodes }: Plan): number[] {
  return nodes.filter(isCorrect).flatMap(({ validator }) => validator ?? []);
}

/** Those without a correct node. */
export function faultyValidators(plan: Plan): number[] {
  const correct = correctValidators(plan);
  return [...plan.powers.keys()].filter((validator) => !correct.includes(validator));
}

export function powersAt(
  { powers, changes }: Pick<Plan, "powers" | "changes">,
  height: number,
): bigint[] {
  const current = [...powers];
  for (const change of changes) {
    if (change.height + 2 <= height) current[change.validator] = change.power;
  }
  return current;
}

export function sum(powers: readonly bigint[]): bigint {
  return powers.reduce((total, power) => total + power, 0n);
}

/** A validator counts once, however often it is named. */
export function powerOf(powers: readonly bigint[], validators: readonly number[]): bigint {
  return sum(powers.filter((_, validator) => validators.includes(validator)));
}
