// Algorithm 1 of "Modified Tendermint With Granular Timing Model", whose lines are cited.
import {
  broadcast,
  type Certificate,
  type Effect,
  type Seat,
  send,
  sign,
  Tally,
  timer,
} from "../kit/index.ts";
import { Locks } from "./locks.ts";
import {
  type Certified,
  leaderOf,
  type Message,
  type Proposal,
  proposalOf,
  rankOf,
  type ViewChange,
  type Vote,
} from "./messages.ts";
import { Proposals } from "./proposals.ts";
import { type Settings, type Waits, waitsOf } from "./settings.ts";
import { Verifier } from "./verifier.ts";
import { ViewChanges } from "./view-changes.ts";

type Effects = Effect<Message>[];

interface View {
  readonly number: number;
  /** The rank of our lock on entry, which is what the leader has been told. */
  readonly entryRank: number;
  accepted?: Proposal;
  hasSentVote2?: boolean;
}

/** Decides one height. */
export class SingleShot {
  commit: Certified | undefined;
  #view: View = { number: 0, entryRank: 0 };
  readonly #certificates: Certificate<Vote>[] = [];
  readonly #verifier: Verifier;
  readonly #proposals: Proposals;
  readonly #locks: Locks;
  readonly #votes: Tally<Vote>;
  readonly #viewChanges: ViewChanges;
  readonly #waits: Waits;

  constructor(
    private readonly seat: Seat,
    private readonly settings: Settings,
    readonly height: number,
  ) {
    const { faults, printed } = settings;
    this.#verifier = new Verifier(seat, height, seat.size - faults);
    this.#proposals = new Proposals(printed);
    this.#locks = new Locks(height, this.#verifier, printed);
    this.#votes = new Tally(seat, seat.size - faults);
    this.#viewChanges = new ViewChanges(seat, height, faults);
    this.#waits = waitsOf(settings);
  }

  get buffered(): number {
    return this.#proposals.size + this.#votes.size + this.#viewChanges.size;
  }

  /** Lines 3 to 8. */
  enter(view: number, nowMs: number): Effects {
    const [{ height }, lock] = [this, this.#locks.own];
    const leader = leaderOf(height, view, this.seat.size);
    this.#view = { number: view, entryRank: rankOf(lock) };
    return [
      this.#timer("timeout", view, nowMs + this.#waits.timeoutMs),
      send(leader, { kind: "status", height, view, lock }),
      ...(leader === this.seat.index
        ? [this.#timer("propose", view, nowMs + this.#waits.proposeMs)]
        : []),
      ...this.#advance(nowMs),
    ];
  }

  receive(message: Message, nowMs: number): Effects {
    return [...this.#record(message, nowMs), ...this.#advance(nowMs)];
  }

  ring(name: string, nowMs: number): Effects {
    const [height, view, purpose] = name.split(" ");
    if (Number(height) !== this.height) return [];
    if (purpose === "enter") {
      const isLatest = Number(view) === this.#viewChanges.stoppedThrough;
      return isLatest ? this.enter(Number(view) + 1, nowMs) : [];
    }
    if (this.#isStopped(Number(view))) return [];
    if (purpose === "propose") return this.#propose();
    return purpose === "vote" ? this.#vote1() : this.#viewChanges.ask(Number(view));
  }

  #record(message: Message, nowMs: number): Effects {
    switch (message.kind) {
      case "status":
        this.#locks.report(message.lock);
        return [];
      case "propose":
        return this.#relay(message.proposal);
      case "vote": {
        const certificate = this.#votes.add(message.vote);
        if (certificate) this.#certificates.push(certificate);
        return [];
      }
      case "commit":
        if (this.#verifier.isCertified("vote-2", message.commit)) this.commit = message.commit;
        return [];
      case "view-change":
        return this.#changeView(this.#viewChanges.count(message.request), nowMs);
      case "view-changes":
        return this.#changeView(message.certificate, nowMs);
      case "locked":
        this.#locks.raise(message.lock);
        return this.#locks.announce();
    }
  }

  #advance(nowMs: number): Effects {
    const effects = this.#isStopped(this.#view.number) ? [] : this.#judgeProposals(nowMs);
    for (const certified of this.#proposals.withPayloads(this.#certificates)) {
      const { type } = certified.certificate.subject;
      if (type === "vote-1") effects.push(...this.#lockAndVote2(certified));
      // Line 27.
      if (type === "vote-2") this.commit ??= certified;
    }
    return effects;
  }

  /** Lines 9 to 12. */
  #propose(): Effects {
    const proposal = proposalOf(this.seat, this.height, this.#view.number, this.#locks.reported);
    return [broadcast({ kind: "propose", proposal })];
  }

  /** Lines 16 and 20, whatever our view and lock: we may be on the path between two voters. */
  #relay(proposal: Proposal): Effects {
    if (this.#proposals.has(proposal) || !this.#verifier.isWellFormed(proposal)) return [];
    this.#proposals.add(proposal);
    const held = this.#proposals.of(proposal.subject.view);
    if (this.settings.printed === "echo") return held.length === 2 ? held.map(echo) : [];
    // Two expose the leader as well as more would.
    return held.length <= 2 && proposal.signer !== this.seat.index ? [echo(proposal)] : [];
  }

  /** Lines 14 to 21. */
  #judgeProposals(nowMs: number): Effects {
    const view = this.#view;
    if (this.#proposals.conflictIn(view.number)) return this.#viewChanges.ask(view.number);
    const [first] = this.#proposals.of(view.number);
    if (view.accepted || !first || !this.#ranksHighEnough(first)) return [];
    view.accepted = first;
    const wait = this.#timer("vote", view.number, nowMs + this.#waits.voteMs);
    return this.settings.printed === "echo" ? [echo(first), wait] : [wait];
  }

  /** Line 15. A lock that reached us after we told the leader of ours does not count. */
  #ranksHighEnough({ subject, lock }: Proposal): boolean {
    const { printed } = this.settings;
    if (printed === "precedence" && lock) return true;
    if (printed === "rank-check") return subject.lockView >= rankOf(this.#locks.own);
    return subject.lockView >= this.#view.entryRank;
  }

  /** Lines 22 and 23. */
  #vote1(): Effects {
    const { accepted, number } = this.#view;
    if (!accepted || this.#proposals.conflictIn(number)) return [];
    return this.#cast("vote-1", accepted.subject.value);
  }

  /** Lines 24 to 26. */
  #lockAndVote2(lock: Certified): Effects {
    const { view, value } = lock.certificate.subject;
    if (view !== this.#view.number || this.#view.hasSentVote2) return [];
    this.#locks.raise(lock);
    if (this.#isStopped(view)) return [];
    this.#view.hasSentVote2 = true;
    return this.#cast("vote-2", value);
  }

  /** Lines 32 to 37. */
  #changeView(certificate: Certificate<ViewChange> | undefined, nowMs: number): Effects {
    if (!certificate || !this.#viewChanges.stop(certificate)) return [];
    const { view } = certificate.subject;
    return [
      broadcast({ kind: "view-changes", certificate }),
      ...this.#locks.announce(),
      this.#timer("enter", view, nowMs + this.#waits.viewChangeMs),
    ];
  }

  #isStopped(view: number): boolean {
    return view <= this.#viewChanges.stoppedThrough;
  }

  #cast(type: Vote["type"], value: string): Effects {
    const vote = sign(this.seat, { type, height: this.height, view: this.#view.number, value });
    return [broadcast({ kind: "vote", vote })];
  }

  #timer(purpose: string, view: number, atMs: number): Effect<Message> {
    return timer(atMs, `${this.height} ${view} ${purpose}`);
  }
}

function echo(proposal: Proposal): Effect<Message> {
  return broadcast({ kind: "propose", proposal });
}
