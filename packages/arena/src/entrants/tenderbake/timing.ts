import { faultsOf } from "@quorate/protocols/kit";
import { type Message, type Status, spanMs, type Tenderbake } from "@quorate/protocols/tenderbake";
import type { Conditions } from "../../conditions.ts";
import type { Breach, Watcher } from "../../entrant.ts";
import { firstLongRound, recoveryBounds } from "./bounds.ts";
import { phasesOf, settingsOf, skewOf } from "./settings.ts";

/** Measures the rounds to a decision (lemma 10) and the recovery time (theorem 3). */
export class Timing implements Watcher<Message> {
  /** For each level, from a long round that all began together to its first correct decision. */
  readonly roundsTaken: { rounds: number; bound: number }[] = [];
  /** Only where the theorem applies: no skew, one head, and no decision in the meantime. */
  recovery: { tookMs: number; printedMs: number; repairedMs: number } | undefined;
  readonly #statuses = new Map<number, Status>();
  /** The last round that each node began on time, after stability. */
  readonly #begun = new Map<number, string>();
  #together: Status | undefined;
  /** The best status at stability, for as long as the recovery from there is being timed. */
  #recovering: Status | "not yet" | undefined = "not yet";

  constructor(
    private readonly conditions: Conditions,
    private readonly report: (breach: Breach) => void,
  ) {}

  handled: NonNullable<Watcher<Message>["handled"]> = (node, machine, _input, atMs) => {
    const { status } = machine as Tenderbake;
    const isStable = atMs >= this.conditions.stableAtMs;
    if (isStable && this.#recovering === "not yet") this.#recovering = this.#recoveryTarget();
    const before = this.#statuses.get(node);
    this.#statuses.set(node, status);
    if (!isStable) return;
    const hasMoved = before !== undefined && status.parent !== before.parent;
    if (hasMoved) this.#begun.delete(node);
    const isTogether = status.step !== before?.step && this.#begin(node, status, atMs);
    this.#timeRecovery(status, atMs, isTogether);
    this.#countRounds(status, hasMoved, isTogether);
  };

  /** Whether this node is the last to begin a round that all have begun on time. */
  #begin(node: number, { step, round, parent, startMs }: Status, atMs: number): boolean {
    const { validators, faulty } = this.conditions;
    const settings = settingsOf(this.conditions);
    const dueMs = startMs + spanMs(phasesOf(settings), round - 1);
    if (step % 3 !== 1 || Math.abs(atMs - dueMs) > skewOf(settings)) return false;
    const name = `${round} on ${parent}`;
    this.#begun.set(node, name);
    const count = [...this.#begun.values()].filter((other) => other === name).length;
    return count === validators - Object.keys(faulty).length;
  }

  #recoveryTarget(): Status | undefined {
    const all = [...this.#statuses.values()].sort((first, second) => second.level - first.level);
    const [best] = all;
    const isSplit = all.some(
      ({ level, parent }) => level === best?.level && parent !== best.parent,
    );
    return isSplit || skewOf(settingsOf(this.conditions)) > 0 ? undefined : best;
  }

  #timeRecovery({ level, parent }: Status, atMs: number, isTogether: boolean): void {
    const target = this.#recovering;
    if (typeof target !== "object") return;
    const bounds = recoveryBounds(this.conditions, target.level, target.startMs);
    const tookMs = atMs - this.conditions.stableAtMs;
    if (level >= target.level && parent !== target.parent) this.#recovering = undefined;
    else if (tookMs > bounds.repairedMs) {
      const detail = `no round is begun together within ${bounds.repairedMs} ms of stability`;
      this.report({ property: "recovery-bound", detail });
    } else if (isTogether) [this.recovery, this.#recovering] = [{ tookMs, ...bounds }, undefined];
  }

  #countRounds(status: Status, hasMoved: boolean, isTogether: boolean): void {
    if (isTogether && status.round >= firstLongRound(this.conditions)) this.#together ??= status;
    const from = this.#together;
    if (!from) return;
    const bound = faultsOf(from.bakers.length) + 2;
    const isDecided = status.level > from.level;
    const rounds = (isDecided ? status.headRound : status.round) - from.round + 1;
    if (isDecided) this.roundsTaken.push({ rounds, bound });
    if (hasMoved) this.#together = undefined;
    else if (rounds > bound && this.#allPassed(from.round + bound - 1)) {
      const detail = `all began round ${from.round} of level ${from.level} together, and none decided in ${bound} rounds`;
      this.report({ property: "f+2-rounds", detail });
    }
  }

  #allPassed(round: number): boolean {
    return [...this.#statuses.values()].every((status) => status.round > round);
  }
}
