import type { Entry, Machine } from "@quorate/protocols/kit";
import { type Committee, type Message, totalOf, Zlb } from "@quorate/protocols/zlb";
import type { Conditions } from "../../conditions.ts";
import type { Breach, Watcher } from "../../entrant.ts";
import { canFork, coalitionOf, mixOf } from "./faults.ts";
import { COIN_VALUE, STAKE } from "./settings.ts";

/** A correct node, as it was after its last input. */
interface View {
  readonly machine: Zlb;
  committee: Committee;
  entries: readonly Entry[];
}

/** Holds the nodes to excluding only liars, to confirmation, to merging all, and to minting nothing. */
export class Watch implements Watcher<Message> {
  readonly #views = new Map<number, View>();
  readonly #revoked = new Set<string>();

  constructor(
    private readonly conditions: Conditions,
    private readonly report: (breach: Breach) => void,
  ) {}

  handled(node: number, machine: Machine<Message>): void {
    if (!(machine instanceof Zlb)) return;
    const { committee, history } = machine;
    const view = this.#views.get(node);
    if (!view) {
      this.#views.set(node, { machine, committee, entries: history.entries });
    } else if (view.committee !== committee) {
      this.#checkExclusions(node, view);
      this.#checkRevocations(node, view);
      [view.committee, view.entries] = [committee, history.entries];
      this.#checkCoins(node, view);
    }
  }

  accused(): number[] {
    return [...this.#views.values()].flatMap(({ machine }) => machine.accused);
  }

  /** Only while a correct node is under a committee with enough liars to fork. */
  mayRevoke(): boolean {
    return [...this.#views.values()].some(({ committee: { members } }) =>
      canFork(mixOf(this.conditions, members), members.length),
    );
  }

  /** Until each change has ended, and every revoked block is back in every output. */
  isWaiting(): boolean {
    return [...this.#views.values()].some(({ machine }) => {
      const ids = new Set(machine.history.entries.map(({ id }) => id));
      return machine.status !== "running" || [...this.#revoked].some((id) => !ids.has(id));
    });
  }

  #checkExclusions(node: number, { machine, committee }: View): void {
    for (const member of committee.members) {
      if (member in this.conditions.faulty || machine.committee.members.includes(member)) continue;
      const detail = `node ${node} excluded node ${member}, which is correct`;
      this.report({ property: "accuracy", detail });
    }
  }

  #checkRevocations(node: number, { machine, committee, entries }: View): void {
    const coalition = coalitionOf(mixOf(this.conditions, committee.members));
    for (const [at, { id, payload }] of entries.entries()) {
      if (machine.history.entries[at]?.id === id) continue;
      this.#revoked.add(id);
      const views = [...this.#views.values()];
      if (views.every((view) => view.machine.confirmedAgainst(id) < coalition)) continue;
      const detail = `node ${node} revoked ${payload}, which was confirmed against ${coalition} liars`;
      this.report({ property: "confirmation", detail });
    }
  }

  #checkCoins(node: number, { machine }: View): void {
    const { unspent, deposit, punished } = machine.history.coins;
    const due = COIN_VALUE + STAKE * punished.size;
    const held = totalOf(unspent.values()) + deposit;
    if (held === due && deposit >= 0) return;
    const detail = `node ${node} counts ${held} in coins and deposit (${deposit}), and not ${due}`;
    this.report({ property: "conservation", detail });
  }
}
