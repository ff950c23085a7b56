import type { Stage } from "../chaos.ts";
import type { SignedVote } from "../machine/machine.ts";
import { isCorrect } from "../plan.ts";
import { checkBuffers } from "./devices.ts";
import { checkNoHalt } from "./halts.ts";
import { OwedPolkas } from "./owed-polkas.ts";
import type { Referee } from "./referee.ts";
import type { Report } from "./violation.ts";

const NODE_CHECK_MS = 400;

/** The world, as its checkers see it. */
export interface Inspected extends Stage {
  readonly referee: Referee;
  readonly report: Report;
  /** Lets a check run on. If it throws, the run fails. */
  check(checking: Promise<void>): void;
}

/** The checks that put questions to correct nodes, where the referee only watches them. */
export class Inspector {
  readonly #owed: readonly OwedPolkas[];

  constructor(private readonly world: Inspected) {
    const { plan, referee } = world;
    this.#owed = plan.nodes.map(({ name }) => new OwedPolkas(name, plan, referee.ballots));
  }

  signed(place: number, vote: SignedVote): void {
    this.#owed[place]?.signed(vote);
  }

  /** For a run in which no correct node may halt. */
  watchNodes(): void {
    this.world.scheduler.after(NODE_CHECK_MS, () => {
      this.world.check(this.checkNodes());
      this.watchNodes();
    });
  }

  async checkNodes(): Promise<void> {
    const { machines, plan, report } = this.world;
    for (const machine of machines.filter(({ node }) => isCorrect(node))) {
      const { node, registries, divergence } = machine;
      if (divergence) report("no-failure", `${node.name} halted: ${divergence}`);
      await checkBuffers(node.name, registries.at(-1), plan, report);
      await checkNoHalt(machine, report);
    }
  }

  /** Asks each validator for every polka that it owes. With pruning, evidence lasts two blocks. */
  async collectPolkas(): Promise<void> {
    const { machines, plan, referee, scheduler, report } = this.world;
    const fromHeight = plan.pruning ? referee.chain.tip - 1 : 0;
    const asking = machines.map(async (machine, place) => {
      if (!isCorrect(machine.node)) return;
      const chain = await scheduler.until(() => machine.chain);
      if (chain) await this.#owed[place]?.collect(fromHeight, chain.justifications, report);
    });
    await Promise.all(asking);
  }
}
