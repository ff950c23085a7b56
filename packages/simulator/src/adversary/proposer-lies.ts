import { utf8 } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";
import { type Block, duplicateVoteEvidence, type Vote } from "@quorate/types";
import { validatorsAt } from "../fork/seats.ts";
import { START_TIME, seatsAt, validatorKey } from "../keys.ts";
import type { Packet } from "../network/packet.ts";
import { phantomId } from "./forger.ts";
import type { Means, Twist } from "./twist.ts";

/** Replaces the node's own proposals, where `forge` gives something. */
function twistOwnProposals(
  { ballots, forger, library }: Means,
  forge: (block: Block, proposal: pb.Proposal) => Packet[] | undefined,
): Twist {
  return (packet) => {
    if (packet.message?.$case !== "proposal") return [packet];
    const proposal = packet.message.value;
    const block =
      ballots.find(proposal)?.validator === forger.validator && library.block(proposal.blockId);
    return (block && forge(block, proposal)) || [packet];
  };
}

function withTx(block: Block, text: string): Block {
  return { ...block, txs: [...block.txs, utf8(text)] };
}

export function equivocateProposals(means: Means): Twist {
  const { random, forger } = means;
  return twistOwnProposals(means, (block, { round }) => {
    const variant = random.between(0, 2);
    return variant
      ? forger.proposeBlock(withTx(block, `variant=${variant}`), round, -1, true)
      : undefined;
  });
}

/** Brings back an earlier round's block, or passes a new one off as having had a quorum. */
export function falseValidRound(means: Means): Twist {
  const { random, forger, library } = means;
  return twistOwnProposals(means, (block, { height, round }) => {
    const earlier = library.proposals.filter((old) => old.height === height && old.round < round);
    if (earlier.length === 0 || random.chance(0.4)) {
      return forger.proposeBlock(withTx(block, `claimed=${round}`), round, round - 1, true);
    }
    const old = random.pick(earlier);
    const oldBlock = library.block(old.blockId);
    return oldBlock && forger.proposeBlock(oldBlock, round, old.round, true);
  });
}

/** Evidence that is right in all but its signatures, which are the accuser's own. */
function framing(block: Block, { plan, forger }: Means): Block {
  const seats = seatsAt(plan, 1);
  const victim = seats.find((validator) => validator !== forger.validator) ?? forger.validator;
  const vote = (label: string): Vote => ({
    ...forger.vote({
      type: "prevote",
      height: 1,
      round: 0,
      blockId: phantomId(label),
      timestamp: 0n,
    }),
    validatorAddress: validatorKey(victim).address,
    validatorIndex: seats.indexOf(victim),
  });
  const scene = { chainId: "", validators: validatorsAt(plan, 1), blockTime: START_TIME };
  return { ...block, evidence: [duplicateVoteEvidence(vote("a"), vote("b"), scene)] };
}

function withForgedCommit(block: Block): Block | undefined {
  const { signatures } = block.lastCommit;
  const [first, second] = signatures.filter(({ signature }) => signature.length > 0);
  if (!first || !second) return undefined;
  const forged = signatures.map((sig) =>
    sig === first ? { ...sig, signature: second.signature } : sig,
  );
  return { ...block, lastCommit: { ...block.lastCommit, signatures: forged } };
}

export function invalidBlocks(means: Means): Twist {
  const { random, forger } = means;
  return twistOwnProposals(means, (block, { round }) => {
    const { header } = block;
    const flaws = [
      () => ({ ...block, header: { ...header, appHash: phantomId("state").hash } }),
      () => ({ ...block, header: { ...header, time: header.time + 1n } }),
      () => ({ ...block, header: { ...header, nextValidatorsHash: phantomId("set").hash } }),
      () => withForgedCommit(block),
      () => framing(block, means),
    ];
    const flawed = random.pick(flaws)();
    return flawed && forger.proposeBlock(flawed, round, -1, false);
  });
}
