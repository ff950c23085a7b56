import { NO_BYTES, sha256, utf8 } from "@quorate/crypto";
import { BlockPart } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";
import {
  type Block,
  type BlockId,
  commitHash,
  dataHash,
  encodeBlock,
  evidenceListHash,
  extensionSignBytes,
  headerHash,
  isExtendable,
  proposalSignBytes,
  proposalToProto,
  splitIntoParts,
  txHash,
  type Vote,
  type VoteContent,
  voteSignBytes,
  voteToProto,
} from "@quorate/types";
import { valueOfHash } from "../check/ballots.ts";
import type { Referee } from "../check/referee.ts";
import { CHAIN_ID, START_TIME, seatsAt, validatorKey } from "../keys.ts";
import { type Packet, packetOf } from "../network/packet.ts";
import type { Plan } from "../plan.ts";

/** The id of a block that does not exist. */
export function phantomId(label: string): BlockId {
  const hash = sha256(utf8(label));
  return { hash, parts: { total: 1, hash } };
}

export function votesPacket(votes: readonly Vote[]): Packet {
  return packetOf({ $case: "votes", value: { votes: votes.map(voteToProto) } });
}

/** Signs whatever it is told to with one faulty validator's key. */
export class Forger {
  constructor(
    readonly validator: number,
    private readonly plan: Plan,
    private readonly referee: Referee,
  ) {}

  /** In a height without a seat, the vote claims the first one. */
  vote({ type, height, round, blockId, timestamp }: VoteContent): Vote {
    const { validator, plan } = this;
    const { key, address } = validatorKey(validator);
    const content = { type, height, round, blockId, timestamp };
    const signature = key.sign(voteSignBytes(CHAIN_ID, content));
    const value = valueOfHash(blockId?.hash);
    const ballot = { validator, kind: type, height, round, value, validRound: -1 };
    this.referee.ballots.record(signature, ballot);
    const extension = NO_BYTES;
    const isExtended = plan.extensions && isExtendable(content);
    return {
      ...content,
      validatorAddress: address,
      validatorIndex: Math.max(0, seatsAt(plan, height).indexOf(validator)),
      signature,
      extension,
      extensionSignature: isExtended
        ? key.sign(extensionSignBytes(CHAIN_ID, { extension, height, round }))
        : NO_BYTES,
    };
  }

  /** Copies of the vote that claim each seat of its height. */
  inAllNames(vote: Vote): Vote[] {
    return seatsAt(this.plan, vote.height).map((validator, validatorIndex) => {
      return { ...vote, validatorIndex, validatorAddress: validatorKey(validator).address };
    });
  }

  proposal(height: number, round: number, validRound: number, blockId: BlockId): Packet {
    const { validator } = this;
    const content = { height, round, validRound, blockId, timestamp: START_TIME };
    const signature = validatorKey(validator).key.sign(proposalSignBytes(CHAIN_ID, content));
    const value = valueOfHash(blockId.hash);
    this.referee.ballots.record(signature, { ...content, validator, kind: "proposal", value });
    return packetOf({ $case: "proposal", value: proposalToProto({ ...content, signature }) });
  }

  /** The proposal, an offer and the parts, with the header's hashes made to fit the body. */
  proposeBlock(draft: Block, round: number, validRound: number, isValid: boolean): Packet[] {
    const header = {
      ...draft.header,
      dataHash: dataHash(draft.txs.map(txHash)),
      lastCommitHash: commitHash(draft.lastCommit),
      evidenceHash: evidenceListHash(draft.evidence),
    };
    const { height } = header;
    const { header: partSet, parts } = splitIntoParts(encodeBlock({ ...draft, header }));
    const blockId = { hash: headerHash(header), parts: partSet };
    if (!isValid) this.referee.invalidValues.add(valueOfHash(blockId.hash));
    return [
      this.proposal(height, round, validRound, blockId),
      packetOf({ $case: "offers", value: { height, offers: [{ blockId, pushed: true }] } }),
      ...parts.map((part) => ({
        channel: Channel.blockParts,
        payload: BlockPart.encode({
          height,
          blockId,
          part,
          sketch: undefined,
          txs: undefined,
        }).finish(),
      })),
    ];
  }
}
