import {
  ABSENT_SIG,
  BlockIdFlag,
  type Commit,
  equalBlockIds,
  extensionsEnabled,
  type Vote,
  votesOf,
  withoutExtension,
} from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import type { ChainState } from "../chain/state.ts";
import { VoteLog } from "./vote-log.ts";

/** The height just decided. Its late precommits go into the next block's commit. */
export class LastHeight {
  constructor(
    readonly votes: VoteLog,
    private readonly decided: Pick<Commit, "round" | "blockId">,
    /** The latest round for which votes are still taken. */
    readonly lastRound: number,
    private readonly onConflict: (first: Vote, second: Vote) => void,
  ) {}

  /** Undefined before the first block, and just after a snapshot. */
  static load(
    state: ChainState,
    store: ChainReader,
    onConflict: (first: Vote, second: Vote) => void,
  ): LastHeight | undefined {
    const { chainId, lastHeight: height, lastValidators: validators, params } = state;
    // A commit that came with a snapshot has no extensions, so its votes are not for peers.
    if (!validators || height < store.firstBlock) return undefined;
    const commit = store.seenCommit(height);
    const extended = extensionsEnabled(params, height);
    const votes = new VoteLog({ chainId, height, validators, extensionsEnabled: extended });
    for (const vote of votesOf(commit)) votes.add(vote);
    return new LastHeight(votes, commit, commit.round + 1, onConflict);
  }

  /** Takes a verified vote, and returns the copy that is kept of it. */
  addVote(vote: Vote): Vote {
    const twin = this.votes.twinOf(vote);
    if (twin) return twin;
    const [rival] = this.votes.at(vote);
    // No application has judged a late extension, so one that no block can use is not kept.
    const kept = this.votes.add(this.fitsCommit(vote) ? vote : withoutExtension(vote));
    if (rival) this.onConflict(rival, kept);
    return kept;
  }

  /** Whether the next block's commit could hold the vote. */
  readonly fitsCommit = ({ type, round, blockId }: Vote): boolean =>
    type === "precommit" &&
    round === this.decided.round &&
    (!blockId || equalBlockIds(blockId, this.decided.blockId));

  hasPrecommitOf(validatorIndex: number): boolean {
    const { round } = this.decided;
    return this.votes.at({ type: "precommit", round, validatorIndex }).length > 0;
  }

  /**
   * The commit for the next block. Precommits dated at or before the decided block are left out
   * while a quorum remains, since they could drag the next block's time down to an invalid one.
   */
  commitToPropose(blockTime: bigint): Commit {
    const { validators } = this.votes.electorate;
    const commit = this.votes.commitFor(this.decided.round, this.decided.blockId);
    const powers = commit.signatures.map(({ flag }, index) =>
      flag === BlockIdFlag.COMMIT ? (validators.validators[index]?.power ?? 0n) : 0n,
    );
    let remaining = powers.reduce((sum, power) => sum + power, 0n);
    const signatures = commit.signatures.map((sig, index) => {
      const without = remaining - (powers[index] as bigint);
      if (sig.timestamp > blockTime || !validators.isQuorum(without)) return sig;
      remaining = without;
      return ABSENT_SIG;
    });
    return { ...commit, signatures };
  }
}
