import type { ConflictingVotes } from "@quorate/proto/evidence";
import type * as pb from "@quorate/proto/types";
import { CallError } from "@quorate/transport";
import {
  check,
  duplicateVoteEvidence,
  type Evidence,
  evidenceHeight,
  isCanonicalDuplicateVote,
  isEvidenceExpired,
  type OffenceScene,
  type Vote,
  verifyDuplicateVote,
  voteFromProto,
} from "@quorate/types";
import type { AttackJudge } from "./attack-judge.ts";
import type { ChainReader } from "./chain-reader.ts";
import { detached, readBounded } from "./encoding.ts";
import type { Follower } from "./follower.ts";
import type { Outcome } from "./inbox.ts";
import type { EvidenceStore } from "./store.ts";

/** A vote's signature does not cover its index, and evidence has one form only. */
function withTrueIndex(vote: Vote, { validators }: OffenceScene): Vote {
  return { ...vote, validatorIndex: validators.indexOf(vote.validatorAddress) ?? 0 };
}

/** Holds evidence to the chain, and gives `keep` what stands. Throws `InvalidDataError` on a forgery. */
export class Examiner {
  constructor(
    private readonly chain: ChainReader,
    private readonly attacks: AttackJudge,
    private readonly follower: Follower,
    private readonly store: EvidenceStore,
    private readonly keep: (evidence: Evidence) => Promise<Outcome>,
  ) {}

  /** From a client. */
  async submit(piece: pb.Evidence): Promise<Outcome> {
    const evidence = readBounded(piece);
    const height = evidenceHeight(evidence);
    const { latest, params } = await this.follower.readTip();
    check(height <= latest.height, `block ${height} is not committed yet`);
    check(!isEvidenceExpired(evidence, params, latest), `evidence of height ${height} is too old`);
    // Before the store is asked, so that a forgery of a known offence is still refused.
    await this.verify(evidence, latest.height);
    return this.store.obstacle(evidence) ?? this.keep(detached(evidence));
  }

  /** From a replica of the site. */
  async accuse(votes: ConflictingVotes): Promise<Outcome> {
    const [first, second] = [voteFromProto(votes.first), voteFromProto(votes.second)];
    const { height } = first;
    const { earliest, latest, params } = await this.follower.readTip();
    if (height > latest.height) {
      throw new CallError("unavailable", `block ${height} is not committed yet`);
    }
    // A pruned header is older than the lowest one left, which may be enough to tell.
    const lowest =
      height < earliest.height && (await this.chain.lowestFrom(height, earliest.height));
    const { maxAgeNumBlocks, maxAgeDuration } = params.evidence;
    const longGone = lowest && latest.time - lowest.time > maxAgeDuration;
    if (longGone && latest.height - height > maxAgeNumBlocks) return "expired";
    const scene = await this.chain.scene(height);
    const [a, b] = [withTrueIndex(first, scene), withTrueIndex(second, scene)];
    const evidence = duplicateVoteEvidence(a, b, scene);
    verifyDuplicateVote(evidence, scene);
    return this.screen(evidence) ?? this.keep(detached(evidence));
  }

  screen(evidence: Evidence): Outcome | undefined {
    const { tip } = this.follower;
    if (!tip || evidenceHeight(evidence) > tip.latest.height) return "unreadable";
    if (isEvidenceExpired(evidence, tip.params, tip.latest)) return "expired";
    return this.store.obstacle(evidence);
  }

  /** From a peer. */
  async examine(evidence: Evidence): Promise<Outcome> {
    // Much may have changed while the piece was queued.
    const outcome = this.screen(evidence);
    if (outcome) return outcome;
    await this.verify(evidence, this.follower.tip?.latest.height ?? 0);
    return this.keep(evidence);
  }

  private async verify(evidence: Evidence, latestHeight: number): Promise<void> {
    if (evidence.kind === "light-client-attack") return this.attacks.verify(evidence, latestHeight);
    const scene = await this.chain.scene(evidenceHeight(evidence));
    check(isCanonicalDuplicateVote(evidence, scene.validators), "evidence is not canonical");
    verifyDuplicateVote(evidence, scene);
  }
}
