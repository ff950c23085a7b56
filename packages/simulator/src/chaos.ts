import type { Machine } from "./machine/machine.ts";
import type { Network } from "./network/network.ts";
import type { Mishap, Plan } from "./plan.ts";
import type { Random } from "./random.ts";
import type { Scheduler } from "./scheduler.ts";

/** With the drift, this keeps any two clocks within `block_time_tolerance` of each other. */
const MAX_CLOCK_OFFSET_MS = 15_000;

export interface Stage {
  readonly plan: Plan;
  readonly scheduler: Scheduler;
  readonly network: Network;
  readonly machines: readonly Machine[];
  /** Cuts the node's power. It comes back by itself. */
  crash(place: number): void;
}

/** Brings on the plan's mishaps, until the network is stable. */
export class Chaos {
  #isOver = false;

  constructor(
    private readonly stage: Stage,
    private readonly random: Random,
  ) {}

  start(): void {
    const { plan, network } = this.stage;
    const isIsolated = (place: number): boolean => plan.isolated.includes(place);
    network.partition((from, to) => isIsolated(from) !== isIsolated(to));
    this.#repeat("partitions", 1500, () => this.#partition());
    this.#repeat("unruly-links", 1500, () => network.reset(() => this.random.chance(0.15)));
    this.#repeat("crashes", 1200, () => this.#crash());
    this.#repeat("full-disks", 3000, () => this.#fillDisk());
    this.#repeat("bad-clocks", 2000, () => this.#jumpClock());
  }

  /** The moments after a precommit for a block are the worst in which to lose one's memory. */
  locked(place: number): void {
    if (this.#isOver || !this.stage.plan.mishaps.includes("crashes")) return;
    if (this.random.chance(0.75)) return;
    const victims = this.random.chance(0.2) ? [...this.stage.machines.keys()] : [place];
    this.#later(10, () => {
      for (const victim of victims) this.stage.crash(victim);
    });
  }

  end(): void {
    this.#isOver = true;
    for (const { disk } of this.stage.machines) {
      disk.isFull = false;
      disk.onWrite = undefined;
    }
    this.stage.network.partition(() => false);
    // A real link loses nothing while it lives, so one that has lost something has to be made anew.
    this.stage.network.reset(({ isTainted }) => isTainted);
  }

  #later(maxDelayMs: number, action: () => void): void {
    this.stage.scheduler.after(this.random.between(0, maxDelayMs), () => {
      if (!this.#isOver) action();
    });
  }

  #repeat(mishap: Mishap, everyMs: number, action: () => void): void {
    if (!this.stage.plan.mishaps.includes(mishap)) return;
    this.#later(2 * everyMs, () => {
      action();
      this.#repeat(mishap, everyMs, action);
    });
  }

  #partition(): void {
    const { random } = this;
    const side = random.some([...this.stage.machines.keys()], random.pick([0, 0.3, 0.5]));
    const isOneWay = random.chance(0.4);
    this.stage.network.partition((from, to) =>
      isOneWay
        ? side.includes(from) && !side.includes(to)
        : side.includes(from) !== side.includes(to),
    );
  }

  /** One node or all of them, now; or one node in the middle of one of its next writes. */
  #crash(): void {
    const { random, stage } = this;
    const places = [...stage.machines.keys()];
    if (random.chance(0.4)) {
      for (const place of random.chance(0.3) ? places : [random.pick(places)]) stage.crash(place);
      return;
    }
    const place = random.pick(places);
    const { disk } = stage.machines[place] as Machine;
    let writesLeft = random.between(0, 12);
    disk.onWrite = () => {
      if (writesLeft-- === 0) this.#later(0, () => stage.crash(place));
    };
  }

  #fillDisk(): void {
    const { disk } = this.random.pick(this.stage.machines);
    disk.isFull = true;
    this.#later(1500, () => {
      disk.isFull = false;
    });
  }

  #jumpClock(): void {
    const { clock } = this.random.pick(this.stage.machines);
    clock.offsetMs = this.random.between(-MAX_CLOCK_OFFSET_MS, MAX_CLOCK_OFFSET_MS);
  }
}
