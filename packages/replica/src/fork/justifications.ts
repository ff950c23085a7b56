import type { Polka } from "@quorate/forks";
import { type JustificationQuestion, Justifications } from "@quorate/proto/fork";
import { CallError } from "@quorate/transport";
import {
  ABSENT_SIG,
  blockIdFromProto,
  commitSigOf,
  commitToProto,
  decodeProto,
  equalBlockIds,
  InvalidDataError,
  MAX_VALIDATORS,
  withFieldLimit,
} from "@quorate/types";
import type { PolkaQuery } from "../chain/polkas.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { Peer } from "../gossip/peer.ts";
import type { Height } from "../height/height.ts";
import { blockIdOf } from "../height/value.ts";

const ANSWER = withFieldLimit(Justifications, 10 * MAX_VALIDATORS);
/** Room for a polka of the largest set. */
const TERMS = { maxBytes: 2 * 1024 * 1024, patienceMs: 3000 };
/** Anyone may ask a gateway, so this bounds what the public can make a validator do. */
const MAX_WAITING = 8;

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

async function askPeer(
  { sync }: Peer,
  value: JustificationQuestion,
): Promise<Justifications["polkas"]> {
  const bytes = await sync.asker.ask({ $case: "justifications", value }, TERMS);
  try {
    return bytes ? decodeProto(ANSWER, bytes, "an answer").polkas.slice(0, 1) : [];
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    return [];
  }
}

/** Adds the private peers' polkas, which is how a hidden validator answers. The asker verifies them. */
export async function siteJustifications(
  question: JustificationQuestion,
  own: Justifications,
  peers: Iterable<Peer>,
): Promise<Justifications> {
  const hidden = [...peers].filter(({ link }) => link.private);
  const free = hidden.filter(({ sync }) => sync.asker.load < MAX_WAITING);
  if (hidden.length > 0 && free.length === 0) {
    throw new CallError("unavailable", "too many justifications are being fetched; ask again");
  }
  const theirs = await Promise.all(free.map((peer) => askPeer(peer, question)));
  return { ...own, polkas: [...own.polkas, ...theirs.flat()] };
}
