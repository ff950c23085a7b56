import type { Polka } from "@quorate/forks";
import type { JustificationQuestion, Justifications } from "@quorate/proto/fork";
import {
  ABSENT_SIG,
  blockIdFromProto,
  commitSigOf,
  commitToProto,
  equalBlockIds,
} from "@quorate/types";
import type { PolkaQuery } from "../chain/polkas.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { Height } from "../height/height.ts";
import { blockIdOf } from "../height/value.ts";

/**
 * Every polka that a validator has seen in the height. Those behind its precommits and its departures
 * from a lock are among them, and went into the write-ahead log before it signed.
 */
export function polkasOf({ core, votes, chain, ownPower }: Height): Polka[] {
  if (ownPower === 0n) return [];
  return core.votes.quorums("prevote").map(({ round, value }) => {
    const blockId = blockIdOf(value);
    const signatures = chain.validators.validators.map(() => ABSENT_SIG);
    for (const vote of votes.votesFor("prevote", round, blockId)) {
      signatures[vote.validatorIndex] = commitSigOf(vote, blockId);
    }
    return { height: chain.height, round, blockId, signatures };
  });
}

function earliestPolka(query: PolkaQuery, store: ChainReader, current: Height): Polka | undefined {
  const held = (query.height === current.chain.height ? polkasOf(current) : []).filter(
    ({ round, blockId }) => round >= query.fromRound && equalBlockIds(blockId, query.blockId),
  );
  const stored = store.justification(query);
  return [...held, ...(stored ? [stored] : [])].sort((a, b) => a.round - b.round)[0];
}

/** What this node has itself. The question may be nonsense. */
export function ownJustifications(
  { height, blockId, fromRound }: JustificationQuestion,
  store: ChainReader,
  current: Height,
): Justifications {
  const query = { height, blockId: blockIdFromProto(blockId), fromRound };
  const polka = height > 0 ? earliestPolka(query, store, current) : undefined;
  return { height, polkas: polka ? [commitToProto(polka)] : [] };
}
