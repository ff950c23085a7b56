import { equalBytes } from "@quorate/crypto";
import type * as sync from "@quorate/proto/sync";
import type { Change } from "@quorate/storage";
import {
  check,
  commitHash,
  type Evidence,
  equalBlockIds,
  evidenceFromProto,
  evidenceListHash,
  type Header,
  headerHash,
  isVoteSignedBy,
  type SignedHeader,
  signedHeaderFromProto,
  type ValidatorSet,
  validatorSetFromProto,
  votesOf,
  withoutExtensions,
} from "@quorate/types";
import { putValidators } from "./history.ts";
import { putCommit, putEvidence, putMeta } from "./records.ts";
import { Table } from "./tables.ts";

/** What a node keeps of a height without its block: enough to judge evidence that names it. */
export interface KeptHeader extends SignedHeader {
  readonly evidence: readonly Evidence[];
  readonly validators: ValidatorSet;
}

function checkParent({ header, commit, evidence, validators }: KeptHeader, child: Header): void {
  check(equalBytes(headerHash(header), child.lastBlockId.hash), "a header is not of the chain");
  check(equalBytes(validators.hash, header.validatorsHash), "a header has other validators");
  check(equalBytes(evidenceListHash(evidence), header.evidenceHash), "a header has other evidence");
  // The commit's hash leaves out its round, which any one of the signatures then fixes.
  const [vote] = votesOf(commit).filter(({ blockId }) => blockId);
  const signer = vote && validators.find(vote.validatorAddress);
  check(
    commit.height === header.height &&
      equalBlockIds(commit.blockId, child.lastBlockId) &&
      equalBytes(commitHash(commit), child.lastCommitHash) &&
      vote !== undefined &&
      signer !== undefined &&
      isVoteSignedBy(header.chainId, vote, signer.publicKey),
    "a header comes with another commit than the next block holds",
  );
}

/** Throws unless hash links prove the headers, highest first, to be those before `child`. */
export function verifyAncestors(headers: readonly sync.KeptHeader[], child: Header): KeptHeader[] {
  let validators: ValidatorSet | undefined;
  const read = headers.toReversed().map((proto): KeptHeader => {
    if (proto.validators || !validators) validators = validatorSetFromProto(proto.validators);
    const { header, commit } = signedHeaderFromProto(proto.signedHeader);
    const evidence = proto.evidence.map(evidenceFromProto);
    return { header, commit: withoutExtensions(commit), evidence, validators };
  });
  read.reverse();
  for (const [index, kept] of read.entries()) checkParent(kept, read[index - 1]?.header ?? child);
  return read;
}

/** For consecutive heights, highest first. A block's size and count of transactions are unknown. */
export function putKeptHeaders(headers: readonly KeptHeader[]): Change[] {
  return headers.flatMap(({ header, commit, evidence, validators }, index) => [
    putMeta({ blockId: commit.blockId, header, blockSize: 0, numTxs: 0 }),
    putCommit(Table.commit, commit),
    ...putEvidence(header.height, evidence),
    ...(validators === headers[index + 1]?.validators
      ? []
      : [putValidators(header.height, validators)]),
  ]);
}
