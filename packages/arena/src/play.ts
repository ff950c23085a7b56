import type { Effect, Entry, Input, Machine, Seat } from "@quorate/protocols/kit";
import { Random, Scheduler } from "@quorate/simulator/time";
import { type Blame, blameOf, breachOfBlame } from "./blame.ts";
import { type Conditions, nodesOf } from "./conditions.ts";
import type { Breach, Entrant, Packet, Staging, Watcher } from "./entrant.ts";
import { finalityOf, Judge } from "./judge.ts";
import { delayOf } from "./links.ts";
import { Seats } from "./seats.ts";
import { wireSize } from "./wire-size.ts";

export interface Outcome {
  readonly conditions: Conditions;
  readonly breach: (Breach & { readonly atMs: number }) | undefined;
  readonly endedAtMs: number;
  /** The entries that all correct nodes have output. */
  readonly heights: number;
  readonly outputs: ReadonlyMap<number, readonly Entry[]>;
  readonly finalityMs: readonly number[];
  readonly deepestRevocation: number;
  readonly lastRevocationAtMs: number | undefined;
  readonly recoveredAtMs: number | undefined;
  /** These three are of correct nodes. A message to oneself is not counted. */
  readonly messages: number;
  readonly bytes: number;
  readonly peakBuffer: number;
  /** Only if the protocol accuses, or the run sets out to fork. */
  readonly blame: Blame | undefined;
}

interface Node {
  readonly seat: Seat;
  readonly isCorrect: boolean;
  readonly clockErrorMs: number;
  machine?: Machine<unknown> | undefined;
  saved?: unknown;
}

class Play {
  readonly #scheduler = new Scheduler();
  readonly #seats: Seats;
  readonly #nodes: Node[];
  readonly #judge: Judge;
  readonly #watchers: Watcher<unknown>[];
  readonly #totals = { messages: 0, bytes: 0, peakBuffer: 0 };
  #breach: Outcome["breach"];
  #endsInFork = false;

  constructor(
    private readonly entrant: Entrant,
    private readonly staging: Staging<unknown>,
    private readonly random: Random,
    private readonly printed: string | undefined,
  ) {
    const { conditions } = staging;
    const { validators, faulty, clockErrorMs } = conditions;
    const report = (breach: Breach): void => this.#report(breach);
    this.#seats = new Seats(validators, () => this.#scheduler.nowMs);
    this.#nodes = this.#seats.all.map((seat) => ({
      seat,
      isCorrect: faulty[seat.index] === undefined,
      clockErrorMs: random.between(-clockErrorMs, clockErrorMs),
    }));
    const correct = nodesOf(conditions).filter((node) => faulty[node] === undefined);
    this.#watchers = [entrant.watch?.(conditions, report), staging.watcher].flatMap(
      (it) => it ?? [],
    );
    const finality = finalityOf(entrant, staging, this.#watchers);
    this.#judge = new Judge(correct, conditions, finality, this.#seats.madeAtMs, report);
  }

  async run(): Promise<Outcome> {
    const [scheduler, judge, { conditions }] = [this.#scheduler, this.#judge, this.staging];
    for (const node of this.#nodes) scheduler.after(0, () => this.#start(node));
    for (const crash of conditions.crashes) {
      const node = this.#nodes[crash.node] as Node;
      scheduler.after(crash.fromMs, () => Object.assign(node, { machine: undefined }));
      scheduler.after(crash.toMs, () => this.#start(node));
    }
    const { deadlineMs = conditions.stableAtMs + this.entrant.allowanceMs(conditions) } =
      this.staging;
    scheduler.after(deadlineMs, () => {
      const detail = `the correct nodes agree on only ${judge.agreed} heights after ${deadlineMs} ms`;
      this.#report({ property: "progress", detail });
    });
    const isDone = (): boolean => judge.isDone && !this.#watchers.some((it) => it.isWaiting?.());
    await scheduler.run(() => this.#breach !== undefined || this.#endsInFork || isDone());
    const { outputs, deepestRevocation, lastRevocationAtMs, recoveredAtMs } = judge;
    const blame = blameOf(this.staging, this.#watchers, this.#endsInFork);
    const breach = blame && breachOfBlame(blame, this.staging, lastRevocationAtMs !== undefined);
    if (breach) this.#report(breach);
    return {
      conditions,
      breach: this.#breach,
      endedAtMs: scheduler.nowMs,
      heights: judge.agreed,
      outputs,
      finalityMs: [...judge.finalityMs.values()].flatMap((waitsMs) =>
        waitsMs.slice(0, judge.agreed),
      ),
      deepestRevocation,
      lastRevocationAtMs,
      recoveredAtMs,
      ...this.#totals,
      blame,
    };
  }

  #report(breach: Breach): void {
    if (this.staging.forks && breach.property === "agreement") this.#endsInFork = true;
    else this.#breach ??= { ...breach, atMs: this.#scheduler.nowMs };
  }

  #start(node: Node): void {
    const { conditions, scripts } = this.staging;
    const correct = (seat = node.seat): Machine<unknown> =>
      this.entrant.create(seat, conditions, this.printed);
    const name = conditions.faulty[node.seat.index];
    if (name === undefined) node.machine = correct();
    else {
      const lie = scripts?.[node.seat.index] ?? this.entrant.lies[name];
      if (!lie) throw new Error(`this protocol has no lie named ${name}`);
      const allies = this.#nodes.filter(({ isCorrect }) => !isCorrect).map(({ seat }) => seat);
      node.machine = lie({ seat: node.seat, allies, conditions, random: this.random, correct });
    }
    this.#handle(node, { kind: "start", saved: node.saved });
  }

  #handle(node: Node, input: Input<unknown>): void {
    const { machine, seat, isCorrect } = node;
    if (!machine) return;
    const { nowMs } = this.#scheduler;
    const localMs = nowMs + (nowMs < this.staging.conditions.stableAtMs ? node.clockErrorMs : 0);
    for (const effect of machine.handle(input, localMs)) this.#perform(node, effect, localMs);
    if (!isCorrect) return;
    this.#totals.peakBuffer = Math.max(this.#totals.peakBuffer, machine.buffered);
    for (const watcher of this.#watchers) watcher.handled?.(seat.index, machine, input, nowMs);
  }

  #perform(node: Node, effect: Effect<unknown>, localMs: number): void {
    const [scheduler, { machine, seat, isCorrect }] = [this.#scheduler, node];
    if (effect.kind === "save") node.saved = effect.state;
    else if (effect.kind === "output") {
      if (isCorrect) this.#judge.output(seat.index, effect.keep, effect.entries, scheduler.nowMs);
    } else if (effect.kind === "timer") {
      const ring = (): void => {
        if (node.machine === machine) this.#handle(node, { kind: "timer", name: effect.name });
      };
      // Queued again, so that a message which is due at the same moment comes first.
      scheduler.after(effect.atMs - localMs, () => scheduler.after(0, ring));
    } else {
      const { message } = effect;
      const bytes = isCorrect ? wireSize(message, this.staging.conditions.payloadBytes) : 0;
      for (const to of effect.to === "all" ? this.#nodes.keys() : [effect.to]) {
        const packet = { from: seat.index, to, message, sentAtMs: scheduler.nowMs };
        if (isCorrect) this.#count(packet, bytes);
        this.#transmit(packet);
      }
    }
  }

  #count(packet: Packet<unknown>, bytes: number): void {
    for (const watcher of this.#watchers) watcher.sent?.(packet);
    if (packet.to === packet.from) return;
    this.#totals.messages++;
    this.#totals.bytes += bytes;
  }

  #transmit(packet: Packet<unknown>): void {
    const { from, to, message } = packet;
    const { conditions } = this.staging;
    const delayMs =
      from === to ? 0 : (this.staging.route?.(packet) ?? delayOf(packet, conditions, this.random));
    if (delayMs === "lost") return;
    const arrive = (): void =>
      this.#handle(this.#nodes[to] as Node, { kind: "message", from, message });
    this.#scheduler.after(delayMs, arrive);
  }
}

/** One seed gives one run. `printed` names a rule to follow as the paper prints it. */
export function play(
  entrant: Entrant,
  stage: (random: Random) => Staging<unknown>,
  seed: number,
  printed?: string,
): Promise<Outcome> {
  return new Play(entrant, stage(new Random(seed)), new Random(seed, 1), printed).run();
}
