import { Verdict } from "@quorate/proto/abci";
import type { Logger } from "@quorate/runtime";
import {
  type Commit,
  check,
  equalBlockIds,
  hasExtension,
  type Vote,
  votesOf,
} from "@quorate/types";
import type { AppConnection } from "../app/connection.ts";
import type { Height } from "../height/height.ts";
import type { LastHeight } from "../height/last-height.ts";
import { copyVote } from "../height/vote-log.ts";
import type { Peer } from "./peer.ts";
import { ROUNDS_AHEAD, type View } from "./view.ts";

export interface IntakePorts {
  readonly view: View;
  readonly app: AppConnection;
  readonly logger: Logger;
  /** Runs a step that continues a peer's message, unless the replica has stopped. */
  later(work: Promise<unknown>): void;
  changed(): void;
}

/** Checks votes from peers. It throws on one that no correct peer would have sent. */
export class VoteIntake {
  /** The places whose extensions are with the application, or were refused by it. */
  readonly #judged = new WeakMap<Height, Set<string>>();

  constructor(private readonly ports: IntakePorts) {}

  takeVote(peer: Peer, vote: Vote): void {
    const target = this.#targetOf(vote);
    if (!target) return;
    const twin = target.votes.twinOf(vote);
    if (twin) peer.has.add(twin);
    if (twin || !target.votes.hasRoomFor(vote) || this.#isJudged(vote)) return;
    target.votes.verify(vote);
    this.#admit(peer, vote, target);
  }

  takeCertificate(peer: Peer, piece: readonly Vote[], more: boolean): void {
    const { current } = this.ports.view;
    const verified = peer.certificateSoFar.filter(({ height }) => height === current.chain.height);
    const votes = [...verified, ...piece];
    peer.certificateSoFar = [];
    const [first] = votes;
    check(first !== undefined, "a certificate is empty");
    if (first.height !== current.chain.height) return;
    check(
      votes.every(({ height, round }) => height === first.height && round === first.round) &&
        new Set(votes.map(({ validatorIndex }) => validatorIndex)).size === votes.length,
      "a certificate is not of one round and distinct validators",
    );
    if (more) {
      // Only signed votes are kept, so a peer cannot fill memory with pieces.
      for (const vote of piece) current.votes.verify(vote);
      peer.certificateSoFar = [...verified, ...piece.map(copyVote)];
    } else {
      this.#admitCertificate(peer, first, votes, verified);
    }
  }

  /** Takes a whole certificate. Those of its votes that came in earlier pieces are `verified`. */
  #admitCertificate(
    peer: Peer,
    first: Vote,
    votes: readonly Vote[],
    verified: readonly Vote[],
  ): void {
    const { current } = this.ports.view;
    const { votes: log, chain } = current;
    const power = log.powerOf(votes);
    check(power * 3n > chain.validators.totalPower, "a certificate has too little power");
    const isQuorum =
      chain.validators.isQuorum(power) &&
      votes.every(
        ({ type, blockId }) => type === first.type && equalBlockIds(blockId, first.blockId),
      );

    // A vote that is left out was not checked, but its validator has signed others in this round.
    const news = votes.filter((vote) => !log.twinOf(vote) && (isQuorum || log.hasRoomFor(vote)));
    for (const vote of news) if (!verified.includes(vote)) log.verify(vote);
    for (const vote of votes) {
      const twin = log.twinOf(vote);
      if (twin) peer.has.add(twin);
    }
    for (const vote of news) {
      // What a quorum has signed stands, whatever this node's application makes of its extensions.
      if (isQuorum) peer.has.add(current.addVote(vote));
      else if (!this.#isJudged(vote)) this.#admit(peer, vote, current);
    }
  }

  /** Takes the precommits that decided the current height. */
  takeCommit(peer: Peer, commit: Commit): void {
    const { current } = this.ports.view;
    const { votes: log, chain } = current;
    check(commit.height === chain.height, "a commit is of another height than was asked for");
    const votes = votesOf(commit).filter(({ blockId }) => blockId);
    check(chain.validators.isQuorum(log.powerOf(votes)), "a commit has too little power");
    const news = votes.filter((vote) => !log.twinOf(vote));
    for (const vote of news) log.verify(vote);
    for (const vote of news) peer.has.add(current.addVote(vote));
  }

  #targetOf({ height, round }: Vote): Height | LastHeight | undefined {
    const { current, last } = this.ports.view;
    if (height === current.chain.height && round <= current.round + ROUNDS_AHEAD) return current;
    return height === last?.votes.electorate.height && round <= last.lastRound ? last : undefined;
  }

  #isJudged(vote: Vote): boolean {
    const { current } = this.ports.view;
    if (!hasExtension(vote) || vote.height !== current.chain.height) return false;
    return this.#judged.get(current)?.has(placeOf(vote)) ?? false;
  }

  /** As in CometBFT, the application is not asked about precommits that come after the decision. */
  #admit(peer: Peer, vote: Vote, target: Height | LastHeight): void {
    const { current } = this.ports.view;
    if (target === current && current.core.phase !== "ended" && hasExtension(vote)) {
      this.ports.later(this.#admitExtended(peer, vote, current));
    } else {
      peer.has.add(target.addVote(vote));
    }
  }

  async #admitExtended(peer: Peer, vote: Vote, height: Height): Promise<void> {
    const { app, view, logger } = this.ports;
    const judged = this.#judged.get(height) ?? new Set();
    this.#judged.set(height, judged.add(placeOf(vote)));
    const { status } = await app.call("VerifyVoteExtension", (it) =>
      it.verifyVoteExtension({
        hash: vote.blockId?.hash ?? new Uint8Array(),
        validatorAddress: vote.validatorAddress,
        height: vote.height,
        voteExtension: vote.extension,
      }),
    );
    if (status !== Verdict.ACCEPT) {
      const { height, round, validatorIndex } = vote;
      logger.warn({ height, round, validatorIndex }, "the application rejected a vote extension");
      return;
    }
    judged.delete(placeOf(vote));
    const target = view.current === height ? height : this.#targetOf(vote);
    if (target?.votes.hasRoomFor(vote)) peer.has.add(target.addVote(vote));
    this.ports.changed();
  }
}

function placeOf({ round, validatorIndex }: Vote): string {
  return `${round}/${validatorIndex}`;
}
