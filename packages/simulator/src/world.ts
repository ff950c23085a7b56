import { utf8 } from "@quorate/crypto";
import { messageOf } from "@quorate/runtime";
import { Chaos } from "./chaos.ts";
import { Inspector } from "./check/inspector.ts";
import { ProgressWatch } from "./check/progress-watch.ts";
import { Referee } from "./check/referee.ts";
import type { Breach, Report } from "./check/violation.ts";
import { Director } from "./fork/director.ts";
import type { Theatre } from "./fork/theatre.ts";
import { Machine } from "./machine/machine.ts";
import { Network } from "./network/network.ts";
import { Weather } from "./network/weather.ts";
import { observerOf } from "./observer.ts";
import { isCorrect, type Plan } from "./plan.ts";
import { Random } from "./random.ts";
import { Scheduler } from "./scheduler.ts";
import { Tap } from "./tap.ts";
import { type Moment, Trace } from "./trace.ts";

const MAX_DOWNTIME_MS = 1500;

/** One run: first the mishaps, then a stable network on which every correct node must go on. */
export class World implements Theatre {
  readonly scheduler = new Scheduler();
  readonly trace = new Trace();
  readonly progress = new ProgressWatch(this);
  readonly referee: Referee;
  readonly inspector: Inspector;
  readonly network: Network;
  readonly machines: readonly Machine[];
  readonly chaos: Chaos;
  readonly director: Director | undefined;
  /** The first, which ends the run. */
  breach: Breach | undefined;
  readonly #random: Random;
  readonly #weather: Weather;
  #isClosing = false;
  #isDone = false;

  constructor(readonly plan: Plan) {
    const { scheduler, trace } = this;
    const random = new Random(plan.seed, 2);
    const referee = new Referee(plan, this.report);
    const transmit: Network["transmit"] = (end, packet) => this.network.transmit(end, packet);
    const tap = new Tap({ plan, scheduler, random, referee, trace, transmit });
    this.#random = random;
    this.#weather = new Weather(plan, random);
    this.chaos = new Chaos(this, random);
    this.referee = referee;
    this.network = new Network(plan, scheduler, random, this.#weather, tap);
    this.machines = plan.nodes.map((node) => new Machine(node, plan, scheduler, random));
    this.inspector = new Inspector(this);
    this.director = plan.attack && new Director(this, plan.attack);
  }

  async run(): Promise<void> {
    const { scheduler, plan } = this;
    this.chaos.start();
    for (const place of this.machines.keys()) this.#start(place);
    if (this.director) this.#endAfter("the fork", this.director.run());
    else {
      scheduler.after(plan.stableAtMs, () => this.#stabilise());
      this.inspector.watchNodes();
    }
    if (plan.txEveryMs > 0) this.#submitTxs(0);
    await scheduler.run(() => this.#isDone).catch((error) => this.failed("a timer", error));
  }

  crash(place: number): void {
    const machine = this.machines[place] as Machine;
    if (!machine.isUp) return;
    this.note(place, { kind: "crash" });
    this.network.detach(place);
    void machine.crash();
    const downtimeMs = this.#random.between(1, this.#random.pick([20, MAX_DOWNTIME_MS]));
    this.scheduler.after(this.progress.stable ? 1 : downtimeMs, () => this.#start(place));
  }

  readonly report: Report = (property, detail) => {
    // Beyond the fault bound, only the fork itself is of interest.
    const isExcused = this.plan.expectsFork && property !== "agreement" && property !== "progress";
    if (this.#isDone || isExcused) return;
    this.breach = { property, detail, atMs: Math.round(this.scheduler.nowMs) };
    this.#isDone = true;
  };

  failed(where: string, error: unknown): void {
    this.report("no-failure", `${where} failed: ${messageOf(error)}`);
  }

  check(checking: Promise<void>): void {
    checking.catch((error) => this.failed("a check", error));
  }

  note(place: number, moment: Omit<Moment, "atMs" | "place">): void {
    this.trace.note({ atMs: this.scheduler.nowMs, place, ...moment });
  }

  /** The chain has a new tip, which may be the one that the latecomer waits for. */
  grew(trustHeight: number, trustHash: Uint8Array): void {
    const { latecomer } = this.plan;
    if (latecomer?.atHeight !== trustHeight) return;
    const machine = this.machines[latecomer.place] as Machine;
    if (latecomer.via === "snapshot") machine.trusted = { trustHeight, trustHash };
    this.scheduler.after(0, () => this.#start(latecomer.place));
  }

  committed(name: string, height: number): void {
    this.referee.chain.committed(name, height);
    if (height >= this.plan.stableAtHeight) this.scheduler.after(0, () => this.#stabilise());
    if (this.#isClosing || this.progress.laggards.length > 0) return;
    this.#endAfter(
      "the last checks",
      this.inspector.checkNodes().then(() => this.inspector.collectPolkas()),
    );
  }

  #endAfter(where: string, work: Promise<void>): void {
    this.#isClosing = true;
    work.then(
      () => {
        this.#isDone = true;
      },
      (error) => this.failed(where, error),
    );
  }

  #start(place: number): void {
    const machine = this.machines[place] as Machine;
    const { latecomer } = this.plan;
    const isEarly = latecomer?.place === place && this.referee.chain.tip < latecomer.atHeight;
    const isCoalition = machine.node.validator === undefined && !isCorrect(machine.node);
    if (machine.isUp || isEarly || isCoalition) return;
    this.note(place, { kind: "start" });
    machine.start(this.network.attach(place), observerOf(this, place));
  }

  #stabilise(): void {
    if (this.progress.stable) return;
    this.progress.begin();
    this.#weather.isStable = true;
    this.chaos.end();
    for (const place of this.machines.keys()) this.#start(place);
  }

  #submitTxs(count: number): void {
    const { txEveryMs, txBytes } = this.plan;
    this.scheduler.after(this.#random.between(1, 2 * txEveryMs), () => {
      this.#random
        .pick(this.machines)
        .submit(utf8(`key${count % 5}=${count}`.padEnd(txBytes, ".")));
      this.#submitTxs(count + 1);
    });
  }
}
