// The rules as the paper prints them. Each undoes one repair, to show what goes wrong without it.
import { hashOf, type Signed } from "../kit/index.ts";
import { type Baker, FRESH, type Repairs } from "./baker.ts";
import { MessageBuffer } from "./buffer.ts";
import type { Ballot, Message, Quorum } from "./messages.ts";
import { REPAIRS } from "./repairs.ts";

/** Line 81: the buffer is a set, which takes every valid message. */
class SetOfMessages extends MessageBuffer {
  protected override slotOf(message: Signed<Ballot>): string {
    return `${super.slotOf(message)} ${message.subject.digest}`;
  }
}

/** Lines 131-132: all the endorsements in the buffer count for the current proposal. */
class BlindTally extends MessageBuffer {
  override quorum(type: Ballot["type"], round: number, size: number): Quorum | undefined {
    if (type !== "endorse") return super.quorum(type, round, size);
    const signatures = [...this.slots.values()].filter(({ subject }) => subject.type === type);
    const proposal = this.proposalOf(round);
    if (!proposal || signatures.length < size) return undefined;
    return { subject: { ...proposal.subject, type }, signatures };
  }
}

/** Section 6.2: a block is its Propose message, so its hash covers the parent's endorsers. */
function wholeHeaderHashed(): Partial<Repairs> {
  const endorsers = new Map<string, string>();
  return {
    heeded(message) {
      if (message.kind !== "propose") return message;
      const signers = message.parentCertificate?.signatures.map(({ signer }) => signer).sort();
      endorsers.set(REPAIRS.blockId(message.subject), String(signers));
      return message;
    },
    blockId: (ballot) =>
      hashOf(REPAIRS.blockId(ballot), endorsers.get(REPAIRS.blockId(ballot)) ?? ""),
  };
}

/** Section 3.3: a pull brings only blocks and the head's certificate. */
function blocksOnly(message: Message): Message {
  return message.kind === "chain" ? { ...message, endorsable: null } : message;
}

/** Lines 117-120: preendorsements hold a hash, which helps only those who have the payload. */
function hashOnly(message: Message, baker: Baker): Message | undefined {
  if (message.kind !== "preendorsements") return blocksOnly(message);
  return baker.withPayload(message.endorsable.certificate) && message;
}

/** Section 6.3: a vote is valid only after its proposal. So is the copy for the next proposer. */
function afterItsProposal(message: Message, baker: Baker): Message | undefined {
  if (message.kind !== "vote" && message.kind !== "preendorsements") return blocksOnly(message);
  const { round, digest } = (message.kind === "vote" ? message : message.endorsable.certificate)
    .subject;
  if (message.kind === "preendorsements" && round < baker.round) return message;
  return baker.buffer.proposalOf(round)?.subject.digest === digest ? message : undefined;
}

/** Lines 83-84: a proposal of a higher level causes a pull, and nothing more. */
function currentLevelOnly(message: Message, baker: Baker): Message {
  const isEarly = message.kind === "propose" && message.subject.level > baker.chain.level;
  return isEarly ? { ...message, parentCertificate: null } : message;
}

/** Line 27. */
const isFitter: Repairs["isFitter"] = (first, second) =>
  (first.level - second.level || second.headRound - first.headRound) > 0;

const PRINTED: Readonly<Record<string, () => Partial<Repairs>>> = {
  // Line 13.
  "swap-resets-level": () => ({ isFitter, keptOnHeadSwap: () => FRESH }),
  "buffer-is-a-set": () => ({ newBuffer: () => new SetOfMessages() }),
  "tally-of-all-rounds": () => ({ newBuffer: () => new BlindTally() }),
  "whole-header-hashed": wholeHeaderHashed,
  "certificate-without-payload": () => ({ heeded: hashOnly }),
  "vote-needs-proposal": () => ({ heeded: afterItsProposal }),
  "next-level-dropped": () => ({ heeded: currentLevelOnly }),
};

export function repairsBut(printed: string | undefined): Repairs {
  if (printed === undefined) return REPAIRS;
  const rule = Object.hasOwn(PRINTED, printed) && PRINTED[printed];
  if (rule) return { ...REPAIRS, ...rule() };
  throw new Error(
    `Tenderbake has no printed rule ${printed}: it has ${Object.keys(PRINTED).join(", ")}`,
  );
}
