import type { Effect, Input, Machine, Seat } from "../kit/index.ts";
import { Change, type Outcome } from "./change.ts";
import type { Committee } from "./claims.ts";
import { type Coin, Coins, type Payment } from "./coins.ts";
import { Docket } from "./docket.ts";
import { accountOf, branchesOf, History } from "./history.ts";
import { idOf } from "./ids.ts";
import { Instance } from "./instance.ts";
import type { Block, Commit, Message, Value } from "./messages.ts";
import { triggerOf } from "./thresholds.ts";

type Effects = Effect<Message>[];

export interface Settings {
  /** Δ. */
  readonly delayMs: number;
  readonly committee: Committee;
  readonly coins: ReadonlyMap<string, Coin>;
  /** What each member has deposited. */
  readonly stake: number;
  /** What clients have asked this node to propose with the payload. */
  payments(coins: Coins, payload: string): Payment[];
  readonly printed?: string | undefined;
}

/** Decides blocks, halts at a fork, and changes the committee once enough fraud is proven. */
export class Zlb implements Machine<Message> {
  history: History;
  /** The history at the start of this revision. */
  #base: History;
  #docket: Docket;
  readonly #dockets = new Map<string, Docket>();
  /** Messages of revisions that this node has not reached. Nothing is sent twice. */
  #early: Message[] = [];
  /** Certified blocks of earlier revisions that the history may lack. */
  readonly #late = new Map<string, Commit>();
  #height = 1;
  #parent: string;
  #instance: Instance | undefined;
  #change: Change | undefined;

  constructor(
    private readonly seat: Seat,
    private readonly settings: Settings,
  ) {
    this.history = new History(new Coins(settings.coins), settings.stake);
    this.#base = this.history.copy();
    this.#docket = this.#open(settings.committee);
    this.#parent = settings.committee.chain;
  }

  get committee(): Committee {
    return this.#docket.committee;
  }

  /** "halted" is a fork with too few proofs, which only operators can end. */
  get status(): "running" | "halted" | "changing" {
    if (this.#change) return "changing";
    return this.#docket.forks.size > 0 ? "halted" : "running";
  }

  get accused(): number[] {
    return [...this.#dockets.values()].flatMap(({ accused }) => [...accused.keys()]);
  }

  /** The messages of decided heights are kept too, as any may yet prove fraud. */
  get buffered(): number {
    return this.#docket.logOf(this.#height).size + this.#early.length;
  }

  /** The largest coalition that cannot have made a rival to the block. Negative for none. */
  confirmedAgainst(block: string): number {
    return Math.max(...[...this.#dockets.values()].map((it) => it.confirmedAgainst(block)));
  }

  handle(input: Input<Message>, nowMs: number): Effects {
    if (input.kind === "message") this.#take(input.message);
    const instance = this.#change?.instance ?? this.#instance;
    const effects = (input.kind === "timer" && instance?.ring(input.name, nowMs)) || [];
    while (this.#step(effects, nowMs)) {}
    return effects;
  }

  #open(committee: Committee): Docket {
    const docket = new Docket(this.seat, committee, this.settings.printed);
    this.#dockets.set(committee.chain, docket);
    return docket;
  }

  #take(message: Message): void {
    const docket = this.#dockets.get(message.chain);
    if (!docket) this.#early.push(message);
    else if (docket === this.#docket) docket.take(message);
    else if (message.kind === "commit" && this.#isLate(message.commit)) {
      this.#late.set(idOf(message.commit.value), message.commit);
    }
  }

  /** Adds to the effects, and says whether there may be more to do. */
  #step(effects: Effects, nowMs: number): boolean {
    const docket = this.#docket;
    if (docket.accused.size >= triggerOf(docket.committee.members.length)) {
      this.#instance = undefined;
      this.#change ??= new Change(docket, this.settings.delayMs);
      effects.push(...this.#change.advance(nowMs), ...docket.news());
      const { outcome } = this.#change;
      if (outcome) effects.push(...this.#restart(outcome));
      return outcome !== undefined;
    }
    if (docket.forks.size > 0) {
      // Commits of different rounds need not conflict, but the votes before them may.
      this.#instance = undefined;
      effects.push(...docket.news(), ...[...docket.forks].flatMap((it) => docket.relay(it)));
      return false;
    }
    if (docket.isMember && !this.#decision()) effects.push(...this.#takePart().advance(nowMs));
    effects.push(...docket.news());
    const commit = this.#decision();
    if (commit) effects.push(...this.#decide(commit));
    return commit !== undefined;
  }

  #decision(): Commit | undefined {
    const [commit] = this.#docket.commitsOf(this.#height);
    return commit && (commit.value as Block).parent === this.#parent ? commit : undefined;
  }

  #takePart(): Instance {
    this.#instance ??= new Instance(
      this.#docket,
      { topic: this.#height, fresh: () => this.#fresh(), isValid: (it) => this.#isValid(it) },
      this.settings.delayMs,
    );
    return this.#instance;
  }

  #fresh(): Block {
    for (const [id, commit] of this.#late) if (this.history.has(commit)) this.#late.delete(id);
    const payload = this.seat.payload();
    const payments = this.settings.payments(this.history.coins, payload);
    const proofs = [...this.#docket.accused].flatMap(([culprit, proof]) =>
      this.history.coins.punished.has(accountOf(culprit)) ? [] : [proof],
    );
    const late = [...this.#late.values()];
    return { kind: "block", parent: this.#parent, payload, payments, proofs, late };
  }

  #isValid(value: Value): boolean {
    return (
      value.kind === "block" &&
      value.parent === this.#parent &&
      this.seat.isValid(value.payload) &&
      this.history.coins.allows(value.payments) &&
      value.proofs.every((proof) => this.#docket.verifier.isProof(proof)) &&
      value.late.every((commit) => this.#isLate(commit))
    );
  }

  #isLate(commit: Commit): boolean {
    const docket = this.#dockets.get(commit.certificate.subject.chain);
    if (!docket || docket === this.#docket || commit.value.kind !== "block") return false;
    return docket.verifier.isCommit(commit);
  }

  /** Confirmation goes on beside the next height, which never waits for it. */
  #decide(commit: Commit): Effects {
    const docket = this.#docket;
    const statement = docket.isMember && this.#takePart().statementFor(idOf(commit.value));
    const keep = this.history.entries.length;
    this.history.append(commit);
    this.#parent = idOf(commit.value);
    this.#instance = undefined;
    this.#height++;
    const output = { kind: "output", keep, entries: this.history.entries.slice(keep) } as const;
    if (!docket.isMember) return [output];
    return [output, docket.tell({ kind: "commit", commit, ...(statement && { statement }) })];
  }

  #restart({ committee, excluded, commits }: Outcome): Effects {
    const [old, history] = [this.#docket, this.#base];
    const { kept, merged } = branchesOf(old.committee.chain, commits, this.settings.printed);
    const keep = history.entries.length;
    for (const commit of kept) history.append(commit);
    for (const member of excluded) history.slash(member);
    for (const commit of merged) history.append(commit);
    this.history = history;
    this.#base = history.copy();
    this.#docket = this.#open(committee);
    this.#change = undefined;
    this.#height = 1;
    this.#parent = committee.chain;
    const early = this.#early;
    this.#early = [];
    for (const message of early) this.#take(message);
    const missed = old.certifiedBlocks.filter((commit) => !history.has(commit));
    return [
      { kind: "output", keep, entries: history.entries.slice(keep) },
      ...missed.map((commit) => old.tell({ kind: "commit", commit })),
    ];
  }
}
