import { toHex } from "@quorate/crypto";
import { ChainDefinition } from "@quorate/proto/chain";
import type { EvidencePoolDefinition } from "@quorate/proto/evidence";
import type { Cancel, Readiness, ServiceContext } from "@quorate/runtime";
import { BATCH_BYTES, CallError, type Implementation, type Site, topics } from "@quorate/transport";
import { type Evidence, InvalidDataError, offenceOf } from "@quorate/types";
import { AttackJudge } from "./attack-judge.ts";
import { ChainReader } from "./chain-reader.ts";
import { listWithin } from "./encoding.ts";
import { Examiner } from "./examiner.ts";
import { Follower } from "./follower.ts";
import { Inbox, type Outcome } from "./inbox.ts";
import { Offers } from "./offers.ts";
import { EvidenceStore } from "./store.ts";
import { Turnstile } from "./turnstile.ts";

/** Gossip can be lost, and a peer drops evidence of a height that it has not reached. */
const REPUBLISH_MS = 5000;

type Context = Pick<ServiceContext, "clock" | "disk" | "logger">;

export interface EvidenceStats {
  readonly pending: number;
  readonly cursor: number;
  /** What became of each reported or received piece, counted from the start. */
  readonly outcomes: Readonly<Partial<Record<Outcome, number>>>;
}

/** Follows the chain and the bus from `open` until `stop`. The caller serves `calls`. */
export class EvidencePool {
  readonly calls: Implementation<typeof EvidencePoolDefinition> = {
    report: (votes) => this.answer(this.examiner.accuse(votes)),
    submit: (evidence) => this.turnstile.pass(() => this.answer(this.examiner.submit(evidence))),
    offers: (stream) => this.offers.accept(stream),
  };
  private readonly chain: ChainReader;
  private readonly examiner: Examiner;
  private readonly follower: Follower;
  private readonly turnstile: Turnstile;
  private readonly offers = new Offers();
  private readonly outcomes: Partial<Record<Outcome, number>> = {};
  private readonly cancels: Cancel[];
  private cancelRepublish: Cancel;
  private offered = "";

  private constructor(
    private readonly context: Context,
    private readonly site: Site,
    private readonly store: EvidenceStore,
  ) {
    this.chain = new ChainReader(site.connect(ChainDefinition));
    const attacks = new AttackJudge(this.chain);
    this.follower = new Follower(context, this.chain, store, attacks, () => this.offer());
    this.examiner = new Examiner(this.chain, attacks, this.follower, store, (evidence) =>
      this.keep(evidence),
    );
    this.turnstile = new Turnstile(context.clock);
    const inbox = new Inbox(context.clock, {
      screen: (evidence) => this.examiner.screen(evidence),
      examine: (evidence) => this.examiner.examine(evidence),
      record: (outcome, count) => this.record(outcome, count),
    });
    this.cancels = [
      site.bus.subscribe(topics.blockCommitted, () => this.follower.wake()),
      site.bus.subscribe(topics.evidenceReceived, (list) => inbox.receive(list)),
      () => inbox.stop(),
    ];
    this.cancelRepublish = context.clock.after(REPUBLISH_MS, () => this.republish());
    this.offer();
  }

  static async open(context: Context, site: Site): Promise<EvidencePool> {
    return new EvidencePool(context, site, await EvidenceStore.open(context.disk));
  }

  readiness(): Readiness {
    return this.follower.readiness;
  }

  stats(): EvidenceStats {
    const outcomes = { ...this.outcomes };
    return { pending: this.store.size, cursor: this.follower.height, outcomes };
  }

  async stop(): Promise<void> {
    for (const cancel of this.cancels) cancel();
    this.cancelRepublish();
    this.follower.stop();
    await this.store.close();
  }

  private async answer(verdict: Promise<Outcome>): Promise<object> {
    try {
      const outcome = await verdict;
      this.record(outcome);
      if (outcome !== "no_room") return {};
      throw new CallError("exhausted", "no more evidence against this validator can be held now");
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      this.record("invalid");
      throw new CallError("invalid", error.message);
    }
  }

  private async keep(evidence: Evidence): Promise<Outcome> {
    const committed = await this.chain.committed([evidence]);
    if (committed.length > 0) {
      await this.store.markCommitted(committed);
      this.offer();
      return "known";
    }
    const outcome = await this.store.add(evidence);
    if (outcome !== "added") return outcome;
    this.announce(evidence);
    this.offer();
    this.site.bus.publish(topics.evidenceVerified, listWithin([evidence], BATCH_BYTES));
    return outcome;
  }

  private announce(evidence: Evidence): void {
    const { logger } = this.context;
    const offence = offenceOf(evidence);
    if (evidence.kind === "duplicate-vote") {
      logger.warn({ offence }, "a validator voted twice");
    } else {
      const guilty = evidence.guilty.map(({ address }) => toHex(address));
      logger.warn({ offence, guilty }, "validators signed a header that is not the chain's");
    }
  }

  /** Tells the replicas, if the pending evidence or a block's room for it has changed. */
  private offer(): void {
    const maxBytes = Math.min(BATCH_BYTES, this.follower.tip?.params.evidence.maxBytes ?? Infinity);
    const state = `${this.store.revision}/${this.store.size > 0 ? maxBytes : 0}`;
    if (state === this.offered) return;
    this.offered = state;
    this.offers.update(listWithin(this.store.pending(), maxBytes));
  }

  private republish(): void {
    this.cancelRepublish = this.context.clock.after(REPUBLISH_MS, () => this.republish());
    if (this.store.size === 0) return;
    this.site.bus.publish(topics.evidenceVerified, listWithin(this.store.pending(), BATCH_BYTES));
  }

  private record(outcome: Outcome, count = 1): void {
    this.outcomes[outcome] = (this.outcomes[outcome] ?? 0) + count;
  }
}
