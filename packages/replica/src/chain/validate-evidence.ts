import { mapKey } from "@quorate/crypto";
import {
  check,
  type Evidence,
  evidenceHash,
  evidenceHeight,
  evidenceListBytes,
  InvalidDataError,
  isCanonicalDuplicateVote,
  isEvidenceExpired,
  offenceOf,
  rivalHeight,
  verifyAttack,
  verifyDuplicateVote,
} from "@quorate/types";
import type { ChainReader } from "./reader.ts";
import type { ChainState } from "./state.ts";

/** Whether the node lacks the header to judge it by: after state sync, or once the limits are raised. */
export function isBeyondReach(evidence: Evidence, chain: ChainReader): boolean {
  return evidenceHeight(evidence) < chain.firstHeader;
}

function validateEvidence(evidence: Evidence, state: ChainState, chain: ChainReader): void {
  const height = evidenceHeight(evidence);
  const latest = { height: state.lastHeight, time: state.lastTime };
  check(
    height >= chain.initialHeight && height <= latest.height,
    `evidence is of height ${height}, which has no block`,
  );
  check(!chain.hasEvidence(evidenceHash(evidence)), "evidence is already committed");
  check(!isEvidenceExpired(evidence, state.params, latest), "evidence has expired");
  // Validity must not depend on what a node has kept. Such evidence costs a block its prevote.
  if (isBeyondReach(evidence, chain)) return;
  const scene = {
    chainId: state.chainId,
    validators: chain.membersAt(height),
    blockTime: chain.meta(height).header.time,
  };
  if (evidence.kind === "duplicate-vote") verifyDuplicateVote(evidence, scene);
  else verifyAttack(evidence, scene, chain.canonicalHeader(rivalHeight(evidence, latest.height)));
}

export function validateEvidenceList(
  list: readonly Evidence[],
  state: ChainState,
  chain: ChainReader,
): void {
  const { maxBytes } = state.params.evidence;
  check(evidenceListBytes(list) <= maxBytes, "evidence is above evidence.max_bytes");
  const hashes = new Set(list.map((evidence) => mapKey(evidenceHash(evidence))));
  check(hashes.size === list.length, "evidence is listed twice");
  // In order of height, so that each validator set is read once.
  const sorted = list.toSorted((a, b) => evidenceHeight(a) - evidenceHeight(b));
  for (const evidence of sorted) validateEvidence(evidence, state, chain);
}

/**
 * Whether valid evidence would have one offence punished twice. CometBFT's rules allow that, since
 * anyone can give evidence a new hash, so it costs a block its prevote but not its validity.
 */
export function repeatsAnOffence(list: readonly Evidence[], chain: ChainReader): boolean {
  return (
    new Set(list.map(offenceOf)).size < list.length ||
    list.some((evidence) => chain.hasOffence(evidence))
  );
}

/** As much of the offered evidence as a block can hold. The evidence service is not relied on. */
export function selectEvidence(
  offered: readonly Evidence[],
  roomBytes: number,
  state: ChainState,
  chain: ChainReader,
): Evidence[] {
  const selected = new Map<string, Evidence>();
  let bytes = 0;
  for (const evidence of offered) {
    if (selected.has(offenceOf(evidence)) || chain.hasOffence(evidence)) continue;
    if (isBeyondReach(evidence, chain)) continue;
    const size = evidenceListBytes([evidence]);
    if (bytes + size > Math.min(roomBytes, state.params.evidence.maxBytes)) continue;
    try {
      validateEvidence(evidence, state, chain);
    } catch (error) {
      if (error instanceof InvalidDataError) continue;
      throw error;
    }
    const members = chain.membersAt(evidenceHeight(evidence));
    if (evidence.kind === "duplicate-vote" && !isCanonicalDuplicateVote(evidence, members))
      continue;
    selected.set(offenceOf(evidence), evidence);
    bytes += size;
  }
  return [...selected.values()];
}
