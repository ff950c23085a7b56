// Algorithm 11 of the thesis: one consensus on whom to exclude, and one on whom to include.
import { type Effect, hashOf } from "../kit/index.ts";
import { type Committee, culpritOf, isByMember, type Proof, signClaim } from "./claims.ts";
import type { Docket } from "./docket.ts";
import { idOf } from "./ids.ts";
import { Instance } from "./instance.ts";
import type { Bundle, Commit, List, Message, Value, Wishes } from "./messages.ts";
import { triggerOf } from "./thresholds.ts";

type Half = "exclusion" | "inclusion";

export interface Outcome {
  readonly committee: Committee;
  readonly excluded: readonly number[];
  /** The certified blocks of every branch that the lists knew. */
  readonly commits: readonly Commit[];
}

/** Line 42. Each list in turn gives its next candidate, so none has more than its share. */
export function choose(count: number, lists: readonly (readonly number[])[]): number[] {
  const chosen = new Set<number>();
  for (let turn = 0; turn < count; turn++) {
    const next = lists[turn % lists.length]?.find((candidate) => !chosen.has(candidate));
    if (next !== undefined) chosen.add(next);
  }
  return [...chosen];
}

function proofsIn({ lists, proofs }: Bundle): Proof[] {
  return [...proofs, ...lists.flatMap(({ wishes }) => wishes.proofs)];
}

export class Change {
  instance: Instance | undefined;
  outcome: Outcome | undefined;
  #half: Half = "exclusion";
  #exclusion: Bundle | undefined;
  #excluded: number[] = [];
  #hasListed = false;
  #listsRead = 0;
  readonly #lists = new Map<number, List>();

  constructor(
    private readonly docket: Docket,
    private readonly delayMs: number,
  ) {}

  advance(nowMs: number): Effect<Message>[] {
    const { docket } = this;
    const decided = (): Commit | undefined => docket.commitsOf(this.#half)[0];
    const effects = docket.isMember && !decided() ? this.#takePart(nowMs) : [];
    const commit = decided();
    if (commit?.value.kind !== "bundle") return effects;
    // The two commits are the recovery's certificate, and all that a newcomer needs.
    if (docket.isMember) effects.push(docket.tell({ kind: "commit", commit }));
    this.instance = undefined;
    if (this.#exclusion) {
      this.outcome = this.#include(this.#exclusion, commit.value);
      return effects;
    }
    this.#exclude(commit.value);
    return [...effects, ...this.advance(nowMs)];
  }

  get #vacancies(): number {
    return Math.min(this.#excluded.length, this.docket.committee.pool.length);
  }

  /** A member joins the consensus once it has a bundle that it could propose. */
  #takePart(nowMs: number): Effect<Message>[] {
    const { docket } = this;
    const effects = this.#hasListed ? [] : [docket.tell({ kind: "list", list: this.#ownList() })];
    this.#hasListed = true;
    for (const list of docket.lists.slice(this.#listsRead)) {
      if (this.#isList(list)) this.#lists.set(list.signed.signer, list);
    }
    this.#listsRead = docket.lists.length;
    const backers = new Set([...this.#lists.keys(), ...docket.accused.keys()]);
    if (backers.size < docket.verifier.quorumOf(this.#half)) return effects;
    this.instance ??= new Instance(
      docket,
      { topic: this.#half, fresh: () => this.#bundle(), isValid: (it) => this.#isBundle(it) },
      this.delayMs,
    );
    return [...effects, ...this.instance.advance(nowMs)];
  }

  #ownList(): List {
    const { seat, committee, accused, certifiedBlocks } = this.docket;
    const wishes: Wishes =
      this.#half === "exclusion"
        ? { proofs: [...accused.values()], commits: certifiedBlocks, candidates: [] }
        : { proofs: [], commits: [], candidates: committee.pool.slice(0, this.#vacancies) };
    const place = { chain: committee.chain, topic: this.#half, round: 0 };
    return { signed: signClaim(seat, { ...place, type: "list", block: idOf(wishes) }), wishes };
  }

  #isList({ signed, wishes }: List): boolean {
    const { seat, committee, verifier } = this.docket;
    const { type, topic, block } = signed.subject;
    const { proofs, commits, candidates } = wishes;
    return (
      type === "list" &&
      topic === this.#half &&
      !this.#excluded.includes(signed.signer) &&
      isByMember(seat, committee, signed) &&
      block === idOf(wishes) &&
      proofs.every((proof) => verifier.isProof(proof)) &&
      commits.every((commit) => commit.value.kind === "block" && verifier.isCommit(commit)) &&
      new Set(candidates).size === this.#vacancies &&
      candidates.every((candidate) => committee.pool.includes(candidate))
    );
  }

  #bundle(): Bundle {
    const { accused } = this.docket;
    const lists = [...this.#lists.values()].filter(({ signed }) => !accused.has(signed.signer));
    return { kind: "bundle", lists, proofs: [...accused.values()] };
  }

  #isBundle(value: Value): boolean {
    if (value.kind !== "bundle" || !value.lists.every((list) => this.#isList(list))) return false;
    const { verifier, committee } = this.docket;
    const signers = value.lists.map(({ signed }) => signed.signer);
    return (
      new Set(signers).size === signers.length &&
      verifier.isQuorum(this.#half, signers, value.proofs) &&
      new Set(value.proofs.map(culpritOf)).size >= triggerOf(committee.members.length)
    );
  }

  /** Lines 35 to 39. */
  #exclude(bundle: Bundle): void {
    for (const proof of proofsIn(bundle)) this.docket.addProof(proof);
    this.#excluded = [...new Set(proofsIn(bundle).map(culpritOf))].sort((a, b) => a - b);
    this.#exclusion = bundle;
    this.#half = "inclusion";
    this.#hasListed = false;
    this.#listsRead = 0;
    this.#lists.clear();
  }

  /** Lines 41 to 46. The order of the lists is their signers', and not the proposer's choice. */
  #include(exclusion: Bundle, inclusion: Bundle): Outcome {
    const { chain, members, pool } = this.docket.committee;
    const nominations = inclusion.lists
      .toSorted((one, other) => one.signed.signer - other.signed.signer)
      .map(({ wishes }) => wishes.candidates);
    const newcomers = choose(this.#vacancies, nominations);
    return {
      committee: {
        chain: hashOf(chain, idOf(exclusion), idOf(inclusion)),
        members: [...members.filter((member) => !this.#excluded.includes(member)), ...newcomers],
        pool: pool.filter((candidate) => !newcomers.includes(candidate)),
      },
      excluded: this.#excluded,
      commits: exclusion.lists.flatMap(({ wishes }) => wishes.commits),
    };
  }
}
