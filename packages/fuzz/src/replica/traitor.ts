import { type PrivateKey, utf8 } from "@quorate/crypto";
import { encodeProto } from "@quorate/proto/encode";
import { ConsensusMessage, Txs } from "@quorate/proto/gossip";
import { type Question, SyncMessage } from "@quorate/proto/sync";
import { EvidenceList } from "@quorate/proto/types";
import { signVote, testBlockId } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import {
  commitSigOf,
  commitToProto,
  duplicateVoteEvidence,
  evidenceToProto,
  type Header,
  type ValidatorSet,
  type Vote,
  voteToProto,
} from "@quorate/types";
import type { Random } from "../random.ts";
import type { Message } from "./meddler.ts";

function consensusMessage(sum: ConsensusMessage["sum"]): Message {
  return [Channel.consensus, encodeProto(ConsensusMessage, { sum })];
}

/** A well-formed message of a kind that honest peers seldom send. Its votes are a real validator's. */
export function traitorsMessage(
  random: Random,
  key: PrivateKey,
  validators: ValidatorSet,
  latest: Pick<Header, "chainId" | "height" | "time">,
): Message {
  const height = Math.max(1, latest.height + random.below(3) - 1);
  const [round, type] = [random.below(3), random.pick(["prevote", "precommit"] as const)];
  const blockId = testBlockId("a");
  const votes = [blockId, testBlockId("b")].map((votedFor) => {
    const extension = type === "precommit" ? utf8("extension") : undefined;
    const content = { type, height, round, blockId: votedFor, timestamp: latest.time, extension };
    return signVote(latest.chainId, key, validators, content);
  }) as [Vote, Vote];
  const [first, second] = votes.map((vote) => {
    const votedFor = vote.blockId ?? blockId;
    const signatures = validators.validators.map(() => commitSigOf(vote, votedFor));
    return commitToProto({ height, round, blockId: votedFor, signatures });
  });
  const evidence = evidenceToProto(
    duplicateVoteEvidence(...votes, {
      chainId: latest.chainId,
      validators,
      blockTime: latest.time,
    }),
  );
  const question = random.pick<Question["sum"]>([
    { $case: "blocks", value: { height, count: 3 } },
    { $case: "headers", value: { height, count: 3 } },
    { $case: "state", value: { height } },
    { $case: "snapshots", value: {} },
    { $case: "chunk", value: { height: 5, format: 1, chunk: 0 } },
    { $case: "justifications", value: { height, blockId, fromRound: round } },
  ]);
  const asking = { id: 1, sum: { $case: "question", value: { sum: question } } } as const;
  return random.pick<Message>([
    consensusMessage({ $case: "votes", value: { votes: votes.map(voteToProto) } }),
    consensusMessage({
      $case: "certificate",
      value: { votes: [voteToProto(votes[0])], more: true },
    }),
    consensusMessage({ $case: "fork", value: { validatorsHash: validators.hash, first, second } }),
    consensusMessage({ $case: "want", value: { height, blockId, missing: [0] } }),
    [Channel.evidence, encodeProto(EvidenceList, { evidence: [evidence] })],
    [Channel.txs, encodeProto(Txs, { txs: [utf8(`t=${height}`)], reached: ["a".repeat(40)] })],
    [Channel.sync, encodeProto(SyncMessage, asking)],
    [Channel.sync, encodeProto(SyncMessage, asking)],
  ]);
}
