import { forkHeightOf } from "../check/halts.ts";
import { START_TIME } from "../keys.ts";
import type { Machine, SignedVote } from "../machine/machine.ts";
import { REDIAL_MS } from "../network/network.ts";
import { correctValidators, isCorrect } from "../plan.ts";
import { Random } from "../random.ts";
import { facingPlaceOf } from "../topology.ts";
import type { Attack } from "./attack.ts";
import { Coalition } from "./coalition.ts";
import { type Findings, holdInquest } from "./inquest.ts";
import { HeightPlay } from "./play-height.ts";
import { commit } from "./script.ts";
import type { Theatre } from "./theatre.ts";

const FORK_WITHIN_MS = 120_000;
/** Time for three restarts, a question that one of them lost, and a few trips along a line of nodes. */
const HALT_WITHIN_MS = 15_000;
/** Far above the timeouts of all the questions that an audit puts. */
const AUDIT_WITHIN_MS = 600_000;
const POLL_MS = 50;

/** Stages a fork, heals the partition, and then watches the halt, a restart and the audit. */
export class Director {
  /** Undefined until the audit has ended. */
  findings: Findings | undefined;
  readonly #coalition: Coalition;
  readonly #random: Random;
  readonly #correct: readonly number[];
  readonly #machines: readonly Machine[];
  #crashesLeft: number;

  constructor(
    private readonly theatre: Theatre,
    private readonly attack: Attack,
  ) {
    const { plan, referee, machines } = theatre;
    this.#coalition = new Coalition(attack.coalition, plan, referee);
    this.#random = new Random(plan.seed, 7);
    this.#correct = correctValidators(plan);
    this.#machines = machines.filter(({ node }) => isCorrect(node));
    this.#crashesLeft = attack.crashes;
  }

  signed(validator: number, place: number, vote: SignedVote): void {
    this.#coalition.overhear(validator, vote);
    if (vote.height < this.attack.height || this.#random.chance(0.85)) return;
    this.#crashSoon(this.#random.pick([place, facingPlaceOf(this.theatre.plan, validator)]), 10);
  }

  async run(): Promise<void> {
    const { theatre, attack } = this;
    const { network, scheduler, report, plan } = theatre;
    await network.attach(plan.nodes.length - 1).start(this.#coalition.mouthpiece);
    const cancel = scheduler.after(FORK_WITHIN_MS, () =>
      report("fork", "the run set out to fork, and did not"),
    );
    await this.#fork();
    await scheduler.until(() => theatre.referee.chain.hasForked || undefined);
    cancel();

    network.partition(() => false);
    while (this.#crashesLeft > 0) {
      this.#crashSoon(this.#random.between(0, this.#machines.length - 1), 8 * plan.delayMs.max);
    }
    await scheduler.sleep(8 * plan.delayMs.max + 1);
    await this.#awaitHalts("did not halt once the partition healed");
    await this.#tempt();

    // No peer may remind a node of the fork.
    network.partition(() => true);
    for (const place of this.#machines.keys()) theatre.crash(place);
    await this.#awaitHalts("did not stay halted across a restart");
    network.partition(() => false);
    await this.#tempt();

    scheduler.after(AUDIT_WITHIN_MS, () => report("progress", "the audit did not end"));
    await theatre.inspector.collectPolkas();
    this.findings = await holdInquest(theatre, attack, this.#coalition, this.#random);
  }

  async #fork(): Promise<void> {
    const { height, acts, branches } = this.attack;
    if (height === 1) this.#partition();
    for (let common = 1; common < height; common++) {
      const play = await this.#perform(common, this.#correct, [commit(0, this.#correct)]);
      if (common === height - 1) this.#partition();
      play.decide(0, this.#correct);
    }
    const play = await this.#perform(height, this.#correct, acts);
    const growing = branches.map(async ({ validators, heights }, block) => {
      play.decide(block, validators);
      for (let next = height + 1; next <= height + heights; next++) {
        (await this.#perform(next, validators, [commit(0, validators)])).decide(0, validators);
      }
      await this.theatre.scheduler.until(
        () => this.#haveCommitted(validators, height + heights) || undefined,
      );
    });
    await Promise.all(growing);
  }

  async #perform(
    height: number,
    cast: readonly number[],
    acts: Attack["acts"],
  ): Promise<HeightPlay> {
    const play = new HeightPlay(this.#coalition, this.theatre.scheduler, height, cast);
    await play.perform(acts);
    return play;
  }

  #haveCommitted(validators: readonly number[], height: number): boolean {
    return validators.every((it) => this.theatre.referee.chain.committedBy(`v${it}`) >= height);
  }

  /** From now on each site hears only the coalition, which passes on what suits it. */
  #partition(): void {
    const { plan, network } = this.theatre;
    const facing = this.#correct.map((validator) => facingPlaceOf(plan, validator));
    const isCut = (from: number, to: number): boolean =>
      facing.includes(from) && facing.includes(to);
    network.partition(isCut);
    if (this.attack.breaksLinks) network.reset(({ from, to }) => isCut(from, to));
  }

  #crashSoon(place: number, withinMs: number): void {
    if (this.#crashesLeft === 0) return;
    this.#crashesLeft--;
    this.theatre.scheduler.after(this.#random.between(0, withinMs), () =>
      this.theatre.crash(place),
    );
  }

  async #awaitHalts(failure: string): Promise<void> {
    const { scheduler, report } = this.theatre;
    const deadlineMs = scheduler.nowMs + HALT_WITHIN_MS;
    for (const machine of this.#machines) {
      while (!machine.chain || (await forkHeightOf(machine)) !== this.attack.height) {
        if (scheduler.nowMs > deadlineMs) report("halt", `${machine.node.name} ${failure}`);
        await scheduler.sleep(POLL_MS);
      }
    }
  }

  /** Opens a new round at every height, in which a running validator would vote by its timeout. */
  async #tempt(): Promise<void> {
    const { attack, theatre } = this;
    const round = this.#coalition.lastRound + 1;
    const last = attack.height + 1 + Math.max(...attack.branches.map(({ heights }) => heights));
    for (let height = attack.height; height <= last; height++) {
      const vote = { height, round, blockId: undefined, timestamp: START_TIME };
      this.#coalition.show(this.#correct, this.#coalition.sign({ ...vote, type: "prevote" }));
    }
    await theatre.scheduler.sleep(3 * theatre.plan.timeoutMs.base + REDIAL_MS);
  }
}
