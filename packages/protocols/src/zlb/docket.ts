import { broadcast, type Effect, type Seat, type Signed } from "../kit/index.ts";
import {
  type Claim,
  type Committee,
  culpritOf,
  isByMember,
  type Proof,
  proposerOf,
  type Topic,
} from "./claims.ts";
import { idOf } from "./ids.ts";
import { Log } from "./log.ts";
import type { Body, Commit, List, Message, Proposal } from "./messages.ts";
import { coveredBy } from "./thresholds.ts";
import { Verifier } from "./verifier.ts";

const NOBODY: ReadonlyMap<number, Proof> = new Map();

/** All that a node holds of one revision. Each message is checked against the rest as it comes. */
export class Docket {
  readonly verifier: Verifier;
  readonly isMember: boolean;
  /** One proof against each culprit, from any consensus. */
  readonly accused = new Map<number, Proof>();
  /** The heights that have two commits. */
  readonly forks = new Set<number>();
  readonly lists: List[] = [];
  readonly #logs = new Map<Topic, Log>();
  readonly #commits = new Map<Topic, Map<string | null, Commit>>();
  readonly #statements = new Map<string | null, Set<number>>();
  #newProofs: Proof[] = [];
  #rivals: Commit[] = [];

  constructor(
    readonly seat: Seat,
    readonly committee: Committee,
    private readonly printed?: string,
  ) {
    this.verifier = new Verifier(seat, committee, printed);
    this.isMember = committee.members.includes(seat.index);
  }

  logOf(topic: Topic): Log {
    const log = this.#logs.get(topic) ?? new Log();
    this.#logs.set(topic, log);
    return log;
  }

  /** A proof shrinks the quorum of its own height only, and those of the change. */
  provenIn(topic: Topic): ReadonlyMap<number, Proof> {
    if (this.printed === "fixed-quorum") return NOBODY;
    return typeof topic === "number" ? this.logOf(topic).proofs : this.accused;
  }

  commitsOf(topic: Topic): Commit[] {
    return [...(this.#commits.get(topic)?.values() ?? [])];
  }

  /** Of every branch. */
  get certifiedBlocks(): Commit[] {
    const heights = [...this.#commits.keys()].filter((topic) => typeof topic === "number");
    return heights.flatMap((height) => this.commitsOf(height));
  }

  /** The largest coalition that cannot have made a rival to the block. Negative for none. */
  confirmedAgainst(block: string): number {
    return coveredBy(this.#statements.get(block)?.size ?? 0, this.committee.members.length);
  }

  take(body: Body): void {
    if (body.kind === "proofs") for (const proof of body.proofs) this.addProof(proof);
    if (body.kind === "commit") this.addCommit(body.commit);
    if (body.kind === "commit" && body.statement) this.#addStatement(body.statement);
    if (!this.isMember) return;
    if (body.kind === "votes") for (const vote of body.votes) this.#addVote(vote);
    if (body.kind === "proposals") for (const each of body.proposals) this.#addProposal(each);
    if (body.kind === "list") this.lists.push(body.list);
  }

  addProof(proof: Proof | undefined): void {
    if (!proof || !this.verifier.isProof(proof)) return;
    const { proofs } = this.logOf(proof.first.subject.topic);
    const culprit = culpritOf(proof);
    if (proofs.has(culprit)) return;
    proofs.set(culprit, proof);
    if (!this.accused.has(culprit)) this.accused.set(culprit, proof);
    this.#newProofs.push(proof);
  }

  addCommit(commit: Commit): void {
    if (!this.verifier.isCommit(commit)) return;
    const { subject, signatures } = commit.certificate;
    const log = this.logOf(subject.topic);
    for (const proof of commit.proofs) this.addProof(proof);
    for (const { signer, signature } of signatures) {
      this.addProof(log.add({ subject, signer, signature }));
    }
    const held = this.#commits.get(subject.topic) ?? new Map<string | null, Commit>();
    if (held.has(subject.block)) return;
    this.#commits.set(subject.topic, held.set(subject.block, commit));
    if (held.size === 1 || typeof subject.topic !== "number") return;
    this.forks.add(subject.topic);
    this.#rivals.push(...held.values());
  }

  /** New proofs and rival commits go to everyone, so that all halt if one does. */
  news(): Effect<Message>[] {
    const bodies = this.#rivals.map((commit): Body => ({ kind: "commit", commit }));
    if (this.#newProofs.length > 0) bodies.push({ kind: "proofs", proofs: this.#newProofs });
    [this.#newProofs, this.#rivals] = [[], []];
    return bodies.map((body) => this.tell(body));
  }

  relay(topic: Topic): Effect<Message>[] {
    return this.logOf(topic)
      .relay(this.seat.index)
      .map((body) => this.tell(body));
  }

  tell(body: Body): Effect<Message> {
    return broadcast({ ...body, chain: this.committee.chain });
  }

  #addVote(vote: Signed<Claim>): void {
    const { type, topic, round, block } = vote.subject;
    if (type !== "prevote" && type !== "precommit") return;
    if (this.#logs.get(topic)?.step(type, round)?.byBlock.get(block)?.has(vote.signer)) return;
    if (isByMember(this.seat, this.committee, vote)) this.addProof(this.logOf(topic).add(vote));
  }

  #addProposal({ signed, value }: Proposal): void {
    const { type, topic, round, block } = signed.subject;
    if (type !== "proposal" || !isByMember(this.seat, this.committee, signed)) return;
    if (signed.signer !== proposerOf(this.committee, topic, round)) return;
    if (block === idOf(value)) this.addProof(this.logOf(topic).add(signed, value));
  }

  #addStatement(statement: Signed<Claim>): void {
    const { type, block } = statement.subject;
    if (type !== "decided" || !isByMember(this.seat, this.committee, statement)) return;
    this.#statements.set(
      block,
      (this.#statements.get(block) ?? new Set<number>()).add(statement.signer),
    );
  }
}
