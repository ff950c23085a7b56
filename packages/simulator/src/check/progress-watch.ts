import { isCorrect } from "../plan.ts";
import type { Trace } from "../trace.ts";
import type { Ballot } from "./ballots.ts";
import type { Inspected } from "./inspector.ts";
import { isRoundOverdue, type Outset, progressBoundMs } from "./progress.ts";

/** Holds the correct nodes to the progress bound, from the moment that the network is stable. */
export class ProgressWatch {
  stable: (Outset & { readonly atMs: number; readonly boundMs: number }) | undefined;

  constructor(private readonly world: Inspected & { readonly trace: Trace }) {}

  /** The correct nodes that have yet to commit the last height. Before stability, all of them. */
  get laggards(): string[] {
    const { plan, referee } = this.world;
    const target = this.stable?.lastHeight ?? Number.POSITIVE_INFINITY;
    const names = plan.nodes.filter(isCorrect).map(({ name }) => name);
    return names.filter((name) => referee.chain.committedBy(name) < target);
  }

  begin(): void {
    const { plan, scheduler, referee, trace, report } = this.world;
    const { tip } = referee.chain;
    const lastHeight = Math.max(tip + plan.heights, (plan.latecomer?.atHeight ?? -2) + 2);
    const rounds = trace.moments.filter((moment) => moment.height === tip + 1);
    const round = Math.max(0, ...rounds.map((moment) => moment.round ?? 0));
    const outset = { tip, round, lastHeight };
    const boundMs = progressBoundMs(plan, outset);
    this.stable = { ...outset, atMs: scheduler.nowMs, boundMs };
    scheduler.after(boundMs, () => {
      const late = this.laggards.join(", ");
      const failure = late
        ? `${late} did not commit height ${lastHeight}`
        : "the last checks did not end";
      report("progress", `${failure} within ${boundMs} ms of stability`);
    });
  }

  /** Call with each ballot of a correct validator. */
  signed({ height, round }: Ballot): void {
    const { plan, report } = this.world;
    if (this.stable && isRoundOverdue(plan, height, round, this.stable)) {
      report("progress", `height ${height} reached round ${round} on a stable network`);
    }
  }
}
