import type { Input, Machine, Seat } from "@quorate/protocols/kit";
import type { Random } from "@quorate/simulator/time";
import type { Assumption } from "./assumptions.ts";
import type { Conditions } from "./conditions.ts";

export interface Packet<Message> {
  readonly from: number;
  readonly to: number;
  readonly message: Message;
  readonly sentAtMs: number;
}

/** What a faulty node has to work with. */
export interface Means<Message> {
  readonly seat: Seat;
  /** The seats of all faulty nodes, its own too. */
  readonly allies: readonly Seat[];
  readonly conditions: Conditions;
  readonly random: Random;
  /** Makes a correct node, to be twisted. */
  correct(seat?: Seat): Machine<Message>;
}

export type Lie<Message> = (means: Means<Message>) => Machine<Message>;

/** A promise that was broken: `agreement`, `settling`, `validity`, `progress`, or the protocol's own. */
export interface Breach {
  readonly property: string;
  readonly detail: string;
}

/** Checks a protocol's own promises from outside. It sees only correct nodes. */
export interface Watcher<Message> {
  sent?(packet: Packet<Message>): void;
  handled?(node: number, machine: Machine<Message>, input: Input<Message>, atMs: number): void;
  /** The nodes that the protocol has proved faulty. It is asked once, when the run ends. */
  accused?(): readonly number[];
  /** Under eventual finality, whether a revocation is allowed now. It replaces the deadline. */
  mayRevoke?(): boolean;
  /** While it is true the run goes on, however much has been output. */
  isWaiting?(): boolean;
}

/** One run's network and cast. It is made anew for each run, so it may keep state. */
export interface Staging<Message> {
  readonly conditions: Conditions;
  /** In place of the lie that `conditions.faulty` names. */
  readonly scripts?: Readonly<Record<number, Lie<Message>>>;
  /** A packet's delay, or "lost". Undefined leaves it to the conditions. */
  route?(packet: Packet<Message>): number | "lost" | undefined;
  readonly watcher?: Watcher<Message>;
  readonly deadlineMs?: number;
  /** Under eventual finality, revocations may go on, and only the common prefix must grow. */
  readonly neverSettles?: boolean;
  /**
   * The run must fork, which is then no breach, and over a third must be accused. Under immediate
   * finality it ends at the fork. Under eventual finality it goes on, and must settle as usual.
   */
  readonly forks?: boolean;
}

export interface Scenario<Message> {
  readonly about: string;
  /** A rule of the paper that we have repaired, and the property that breaks here with it. */
  readonly flaw?: { readonly rule: string; readonly breaks: string };
  /** What breaks even so, because the scenario leaves the assumptions on purpose. */
  readonly breaks?: string;
  stage(random: Random): Staging<Message>;
}

/** A protocol, with all that the arena needs to run it and hold it to its promise. */
export interface Entrant<Message = unknown> {
  readonly about: string;
  readonly finality: "immediate" | "eventual";
  readonly assumptions: readonly Assumption[];
  /** `printed` is the one rule, if any, to follow as the paper prints it. */
  create(seat: Seat, conditions: Conditions, printed: string | undefined): Machine<Message>;
  readonly lies: Readonly<Record<string, Lie<Message>>>;
  /** Within its assumptions. */
  randomConditions(random: Random): Conditions;
  /** By when, after stability, every correct node must have output the heights. */
  allowanceMs(conditions: Conditions): number;
  /** Under eventual finality, how long after stability an entry may still be revoked. */
  settlingMs?(conditions: Conditions): number;
  watch?(conditions: Conditions, report: (breach: Breach) => void): Watcher<Message>;
  readonly scenarios: Readonly<Record<string, Scenario<Message>>>;
}

/** Hides the type of its messages, which only its own machines ever read. */
export function entrant<Message>(definition: Entrant<Message>): Entrant {
  return definition as unknown as Entrant;
}
