import { utf8 } from "@quorate/crypto";
import { messageOf } from "@quorate/runtime";
import { Chaos, type Stage } from "./chaos.ts";
import { type Ballot, NIL, valueOfHash } from "./check/ballots.ts";
import { checkBuffers, checkDurable } from "./check/devices.ts";
import { isRoundOverdue, type Outset, progressBoundMs } from "./check/progress.ts";
import { Referee } from "./check/referee.ts";
import type { Property, Report } from "./check/violation.ts";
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
const NODE_CHECK_MS = 400;

export interface Breach {
  readonly property: Property;
  readonly detail: string;
  readonly atMs: number;
}

function isDiskFull(error: unknown): boolean {
  return error instanceof DiskFull || (error instanceof Error && isDiskFull(error.cause));
}

/** One run: first the mishaps, then a stable network on which every correct node must go on. */
export class World implements Stage {
  readonly scheduler = new Scheduler();
  readonly trace = new Trace();
  readonly referee: Referee;
  readonly network: Network;
  readonly machines: readonly Machine[];
  /** The first, which ends the run. */
  breach: Breach | undefined;
  stable: (Outset & { readonly atMs: number; readonly boundMs: number }) | undefined;
  readonly #random: Random;
  readonly #weather: Weather;
  readonly #chaos: Chaos;
  #isDone = false;

  constructor(readonly plan: Plan) {
    const { scheduler, trace } = this;
    const random = new Random(plan.seed, 2);
    const referee = new Referee(plan, this.#report);
    const transmit: Network["transmit"] = (end, packet) => this.network.transmit(end, packet);
    const tap = new Tap({ plan, scheduler, random, referee, trace, transmit });
    this.#random = random;
    this.#weather = new Weather(plan, random);
    this.#chaos = new Chaos(this, random);
    this.referee = referee;
    this.network = new Network(plan, scheduler, random, this.#weather, tap);
    this.machines = plan.nodes.map((node) => new Machine(node, plan, scheduler, random));
  }

  async run(): Promise<void> {
    const { scheduler, plan } = this;
    this.#chaos.start();
    for (const place of this.machines.keys()) this.#start(place);
    scheduler.after(plan.stableAtMs, () => this.#stabilise());
    if (plan.txEveryMs > 0) this.#submitTxs(0);
    this.#watchNodes();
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

  readonly #report: Report = (property, detail) => {
    // Beyond the fault bound, only the fork itself is of interest.
    if (
      this.#isDone ||
      (this.plan.expectsFork && property !== "agreement" && property !== "progress")
    )
      return;
    this.breach = { property, detail, atMs: Math.round(this.scheduler.nowMs) };
    this.#isDone = true;
  };

  #reportFailure(where: string, error: unknown): void {
    this.#report("no-failure", `${where} failed: ${messageOf(error)}`);
  }

  #note(place: number, moment: Omit<Moment, "atMs" | "place">): void {
    this.trace.note({ atMs: this.scheduler.nowMs, place, ...moment });
  }

  #start(place: number): void {
    const machine = this.machines[place] as Machine;
    const { latecomer } = this.plan;
    const isEarly = latecomer?.place === place && this.referee.chain.tip < latecomer.atHeight;
    if (machine.isUp || isEarly) return;
    this.#note(place, { kind: "start" });
    machine.start(this.network.attach(place), this.#observerOf(place, machine));
  }

  #observerOf(place: number, { node, disk, receipts }: Machine): MachineObserver {
    const signed = (signature: Uint8Array, content: Omit<Ballot, "validator">): void => {
      const ballot = { ...content, validator: node.validator as number };
      const { kind, height, round, value } = ballot;
      this.#note(place, { kind, height, round, value });
      this.referee.signed(place, signature, ballot);
      void checkDurable(ballot, disk, this.#report);
      if (isCorrect(node) && this.stable && isRoundOverdue(this.plan, height, round, this.stable)) {
        this.#report("progress", `height ${height} reached round ${round} on a stable network`);
      }
      if (kind === "precommit" && value !== NIL) this.#chaos.locked(place);
    };
    return {
      signedVote: ({ type: kind, height, round, blockId, signature }) =>
        signed(signature, {
          kind,
          height,
          round,
          value: valueOfHash(blockId?.hash),
          validRound: -1,
        }),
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
      lostTx: (hash) => this.#report("durability", `${node.name} lost the acknowledged tx ${hash}`),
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
    if (this.#laggards().length === 0) this.#isDone = true;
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
      this.#report(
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

  #watchNodes(): void {
    this.scheduler.after(NODE_CHECK_MS, () => {
      for (const { node, registries, divergence } of this.machines.filter((machine) =>
        isCorrect(machine.node),
      )) {
        if (divergence) this.#report("no-failure", `${node.name} halted: ${divergence}`);
        void checkBuffers(node.name, registries.at(-1), this.plan, this.#report);
      }
      this.#watchNodes();
    });
  }
}
