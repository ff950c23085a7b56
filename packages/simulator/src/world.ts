import { utf8 } from "@quorate/crypto";
import { messageOf } from "@quorate/runtime";
import { Chaos } from "./chaos.ts";
import { type Ballot, NIL, valueOfHash } from "./check/ballots.ts";
import { checkDurable } from "./check/devices.ts";
import { checkMaySign } from "./check/halts.ts";
import { Inspector } from "./check/inspector.ts";
import { isRoundOverdue, type Outset, progressBoundMs } from "./check/progress.ts";
import { Referee } from "./check/referee.ts";
import type { Property, Report } from "./check/violation.ts";
import { Director } from "./fork/director.ts";
import type { Findings } from "./fork/inquest.ts";
import type { Theatre } from "./fork/theatre.ts";
import { retainHeightOf } from "./late-plan.ts";
import { DiskFull } from "./machine/disk.ts";
import { Machine, type MachineObserver } from "./machine/machine.ts";
import { Network } from "./network/network.ts";
import { Weather } from "./network/weather.ts";
import { isCorrect, type Plan } from "./plan.ts";
import { Random } from "./random.ts";
import { Scheduler } from "./scheduler.ts";
import { Tap } from "./tap.ts";
import { type Moment, Trace } from "./trace.ts";

const MAX_DOWNTIME_MS = 1500;

export interface Breach {
  readonly property: Property;
  readonly detail: string;
  readonly atMs: number;
}

function isDiskFull(error: unknown): boolean {
  return error instanceof DiskFull || (error instanceof Error && isDiskFull(error.cause));
}

/** One run: first the mishaps, then a stable network on which every correct node must go on. */
export class World implements Theatre {
  readonly scheduler = new Scheduler();
  readonly trace = new Trace();
  readonly referee: Referee;
  readonly inspector: Inspector;
  readonly network: Network;
  readonly machines: readonly Machine[];
  /** The first, which ends the run. */
  breach: Breach | undefined;
  findings: Findings | undefined;
  stable: (Outset & { readonly atMs: number; readonly boundMs: number }) | undefined;
  readonly #random: Random;
  readonly #weather: Weather;
  readonly #chaos: Chaos;
  readonly #director: Director | undefined;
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
    this.#chaos = new Chaos(this, random);
    this.referee = referee;
    this.network = new Network(plan, scheduler, random, this.#weather, tap);
    this.machines = plan.nodes.map((node) => new Machine(node, plan, scheduler, random));
    this.inspector = new Inspector(this);
    this.#director = plan.attack && new Director(this, plan.attack);
  }

  async run(): Promise<void> {
    const { scheduler, plan } = this;
    this.#chaos.start();
    for (const place of this.machines.keys()) this.#start(place);
    if (this.#director) {
      this.#endAfter(
        "the fork",
        this.#director.run().then((findings) => {
          this.findings = findings;
        }),
      );
    } else {
      scheduler.after(plan.stableAtMs, () => this.#stabilise());
      this.inspector.watchNodes();
    }
    if (plan.txEveryMs > 0) this.#submitTxs(0);
    await scheduler.run(() => this.#isDone).catch((error) => this.#reportFailure("a timer", error));
  }

  crash(place: number): void {
    const machine = this.machines[place] as Machine;
    if (!machine.isUp) return;
    this.#note(place, { kind: "crash" });
    this.network.detach(place);
    void machine.crash();
    const downtimeMs = this.#random.between(1, this.#random.pick([20, MAX_DOWNTIME_MS]));
    this.scheduler.after(this.stable ? 1 : downtimeMs, () => this.#start(place));
  }

  readonly report: Report = (property, detail) => {
    // Beyond the fault bound, only the fork itself is of interest.
    if (
      this.#isDone ||
      (this.plan.expectsFork && property !== "agreement" && property !== "progress")
    )
      return;
    this.breach = { property, detail, atMs: Math.round(this.scheduler.nowMs) };
    this.#isDone = true;
  };

  #endAfter(where: string, work: Promise<unknown>): void {
    this.#isClosing = true;
    work.then(
      () => {
        this.#isDone = true;
      },
      (error) => this.#reportFailure(where, error),
    );
  }

  #reportFailure(where: string, error: unknown): void {
    this.report("no-failure", `${where} failed: ${messageOf(error)}`);
  }

  #note(place: number, moment: Omit<Moment, "atMs" | "place">): void {
    this.trace.note({ atMs: this.scheduler.nowMs, place, ...moment });
  }

  #start(place: number): void {
    const machine = this.machines[place] as Machine;
    const { latecomer } = this.plan;
    const isEarly = latecomer?.place === place && this.referee.chain.tip < latecomer.atHeight;
    const isCoalition = machine.node.validator === undefined && !isCorrect(machine.node);
    if (machine.isUp || isEarly || isCoalition) return;
    this.#note(place, { kind: "start" });
    machine.start(this.network.attach(place), this.#observerOf(place, machine));
  }

  #observerOf(place: number, machine: Machine): MachineObserver {
    const { node, disk, receipts } = machine;
    const signed = (signature: Uint8Array, content: Omit<Ballot, "validator">): void => {
      const ballot = { ...content, validator: node.validator as number };
      const { kind, height, round, value } = ballot;
      this.#note(place, { kind, height, round, value });
      this.referee.signed(place, signature, ballot);
      void checkDurable(ballot, disk, this.report);
      if (isCorrect(node) && this.stable && isRoundOverdue(this.plan, height, round, this.stable)) {
        this.report("progress", `height ${height} reached round ${round} on a stable network`);
      }
      if (kind === "precommit" && value !== NIL) this.#chaos.locked(place);
    };
    return {
      signing: () => {
        if (this.#director) void checkMaySign(machine, this.report);
      },
      signedVote: (vote) => {
        const { type: kind, height, round, blockId, signature } = vote;
        signed(signature, {
          kind,
          height,
          round,
          value: valueOfHash(blockId?.hash),
          validRound: -1,
        });
        this.inspector.signed(place, vote);
        this.#director?.signed(node.validator as number, place, vote);
      },
      signedProposal: ({ height, round, validRound, blockId, signature }) =>
        signed(signature, {
          kind: "proposal",
          height,
          round,
          validRound,
          value: valueOfHash(blockId.hash),
        }),
      finalized: (block, appHash) => {
        this.#note(place, {
          kind: "decision",
          height: block.height,
          value: valueOfHash(block.hash),
        });
        receipts.executed(block.txs);
        const { tip } = this.referee.chain;
        this.referee.finalized(place, block, appHash);
        if (this.referee.chain.tip > tip) this.#letLatecomerIn(block.height, block.hash);
      },
      retainHeight: () => retainHeightOf(this.plan, (name) => this.referee.chain.committedBy(name)),
      committed: (height) => {
        if (isCorrect(node)) this.#committed(node.name, height);
      },
      lostTx: (hash) => this.report("durability", `${node.name} lost the acknowledged tx ${hash}`),
      failed: (error) => {
        if (isDiskFull(error)) this.scheduler.after(0, () => this.crash(place));
        else if (isCorrect(node)) this.#reportFailure(node.name, error);
      },
    };
  }

  #letLatecomerIn(trustHeight: number, trustHash: Uint8Array): void {
    const { latecomer } = this.plan;
    if (latecomer?.atHeight !== trustHeight) return;
    const machine = this.machines[latecomer.place] as Machine;
    if (latecomer.via === "snapshot") machine.trusted = { trustHeight, trustHash };
    this.scheduler.after(0, () => this.#start(latecomer.place));
  }

  #committed(name: string, height: number): void {
    this.referee.chain.committed(name, height);
    if (height >= this.plan.stableAtHeight) this.scheduler.after(0, () => this.#stabilise());
    if (this.#isClosing || this.#laggards().length > 0) return;
    this.#endAfter(
      "the last checks",
      this.inspector.checkNodes().then(() => this.inspector.collectPolkas()),
    );
  }

  #laggards(): string[] {
    const target = this.stable?.lastHeight ?? Number.POSITIVE_INFINITY;
    const names = this.plan.nodes.filter(isCorrect).map(({ name }) => name);
    return names.filter((name) => this.referee.chain.committedBy(name) < target);
  }

  #stabilise(): void {
    if (this.stable) return;
    const { plan, scheduler } = this;
    const { tip } = this.referee.chain;
    const height = Math.max(tip + plan.heights, (plan.latecomer?.atHeight ?? -2) + 2);
    const rounds = this.trace.moments.filter((moment) => moment.height === tip + 1);
    const round = Math.max(0, ...rounds.map((moment) => moment.round ?? 0));
    const outset = { tip, round, lastHeight: height };
    const boundMs = progressBoundMs(plan, outset);
    this.stable = { ...outset, atMs: scheduler.nowMs, boundMs };
    this.#weather.isStable = true;
    this.#chaos.end();
    for (const place of this.machines.keys()) this.#start(place);
    scheduler.after(boundMs, () => {
      const late = this.#laggards().join(", ");
      this.report(
        "progress",
        `${late} did not commit height ${height} within ${boundMs} ms of stability`,
      );
    });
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
