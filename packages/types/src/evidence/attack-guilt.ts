// Who is to blame for a header that conflicts with the chain's own, its rival.
import { compareBytes, equalBytes } from "@quorate/crypto";
import { BlockIdFlag, type SignedHeader, votesOf, withoutExtensions } from "../commit.ts";
import { check } from "../invalid-data.ts";
import type { Validator, ValidatorSet } from "../validator-set.ts";
import { verifyCommit } from "../verify-commit.ts";
import { isVoteSignedBy } from "../vote.ts";
import type { AttackEvidence, CommittedHeader } from "./attack.ts";
import type { OffenceScene } from "./duplicate-vote.ts";

export type AttackKind = "lunatic" | "equivocation" | "amnesia";

/** Every block that a correct validator could sign at a height has the same ones. */
const DERIVED_FIELDS = [
  "validatorsHash",
  "nextValidatorsHash",
  "consensusHash",
  "appHash",
  "lastResultsHash",
] as const;

/** The rival has the same height, or else is lower although it is not earlier. */
export function attackKind(conflicting: SignedHeader, rival: SignedHeader): AttackKind {
  const [ours, theirs] = [rival.header, conflicting.header];
  const isDerived = DERIVED_FIELDS.every((field) => equalBytes(ours[field], theirs[field]));
  if (!isDerived || ours.height !== theirs.height) return "lunatic";
  return rival.commit.round === conflicting.commit.round ? "equivocation" : "amnesia";
}

/** Those of the set whose slots say that they signed the block, in the set's order. */
function signersIn(set: ValidatorSet, { commit }: SignedHeader): Validator[] {
  const signed = commit.signatures.filter(({ flag }) => flag === BlockIdFlag.COMMIT);
  const indexes = new Set(signed.map(({ validatorAddress }) => set.indexOf(validatorAddress)));
  return set.validators.filter((_, index) => indexes.has(index));
}

export function isSignedByAThirdOf(set: ValidatorSet, block: SignedHeader): boolean {
  return signersIn(set, block).reduce((sum, { power }) => sum + power, 0n) * 3n > set.totalPower;
}

function guiltyOf(
  conflicting: CommittedHeader,
  rival: SignedHeader,
  common: ValidatorSet,
): Validator[] {
  const kind = attackKind(conflicting, rival);
  if (kind === "lunatic") return signersIn(common, conflicting);
  // To sign another block in a later round can be lawful, and commits do not show when.
  if (kind === "amnesia") return [];
  const ofRival = new Set(signersIn(conflicting.validators, rival));
  return signersIn(conflicting.validators, conflicting).filter((signer) => ofRival.has(signer));
}

/** RPC does not name a set's proposer. CometBFT's light client takes the last in turn. */
function lastInTurn({ validators }: ValidatorSet): Validator {
  return validators.reduce((last, next) => {
    if (next.priority !== last.priority) return next.priority < last.priority ? next : last;
    return compareBytes(next.address, last.address) > 0 ? next : last;
  });
}

/** For the side that holds `rival`. Both sides hold `common`, from which the header verifies. */
export function attackEvidence(
  conflicting: CommittedHeader,
  rival: CommittedHeader,
  common: CommittedHeader,
): AttackEvidence {
  const { header, commit, validators } = conflicting;
  const scene = attackKind(conflicting, rival) === "lunatic" ? common : rival;
  return {
    kind: "light-client-attack",
    conflicting: { header, commit: withoutExtensions(commit), validators },
    proposer: lastInTurn(validators),
    commonHeight: scene.header.height,
    guilty: guiltyOf(conflicting, rival, common.validators),
    totalPower: scene.validators.totalPower,
    timestamp: scene.header.time,
  };
}

/**
 * The height of the rival on a chain that has reached `latest`. Nodes must agree on its commit,
 * so that has to be in a block already.
 */
export function rivalHeight({ conflicting, commonHeight }: AttackEvidence, latest: number): number {
  check(commonHeight < latest, `block ${commonHeight + 1} is not committed yet`);
  return Math.min(conflicting.header.height, latest - 1);
}

function checkConflict({ header, commit }: SignedHeader, rival: SignedHeader): void {
  check(
    header.height === rival.header.height || header.time <= rival.header.time,
    `block ${header.height + 1} is not committed yet`,
  );
  check(
    !equalBytes(commit.blockId.hash, rival.commit.blockId.hash),
    "the conflicting block is the chain's own",
  );
}

/** The chain's validators come first: a stranger's own keys must not buy thousands of checks. */
function checkSignatures(
  block: CommittedHeader,
  { chainId, validators: known }: OffenceScene,
): void {
  const { header, commit, validators } = block;
  const checked = new Set<number>();
  const seen = new Set<Validator>();
  for (const vote of votesOf(commit)) {
    const signer = vote.blockId && known.find(vote.validatorAddress);
    if (!signer) continue;
    check(!seen.has(signer), "a validator signs the conflicting block twice");
    check(
      isVoteSignedBy(chainId, vote, signer.publicKey),
      `commit slot ${vote.validatorIndex} has a wrong signature`,
    );
    seen.add(signer);
    checked.add(vote.validatorIndex);
  }
  // As in CometBFT, votes for nil count for nothing and so are not checked.
  verifyCommit(
    commit,
    { chainId, height: header.height, blockId: commit.blockId, validators },
    (vote, key) =>
      !vote.blockId || checked.has(vote.validatorIndex) || isVoteSignedBy(chainId, vote, key),
  );
}

/**
 * Throws unless the evidence proves an attack and names exactly the guilty. The scene is the chain
 * at the common height, and the rival its block at `rivalHeight`.
 */
export function verifyAttack(
  evidence: AttackEvidence,
  scene: OffenceScene,
  rival: SignedHeader,
): void {
  const { conflicting, commonHeight, guilty } = evidence;
  check(evidence.timestamp === scene.blockTime, "evidence is not dated by the block at its height");
  check(evidence.totalPower === scene.validators.totalPower, "evidence has a wrong total power");
  checkConflict(conflicting, rival);
  check(
    commonHeight < conflicting.header.height || attackKind(conflicting, rival) !== "lunatic",
    "evidence of a lunatic attack needs a common height below the conflicting block",
  );
  check(
    isSignedByAThirdOf(scene.validators, conflicting),
    `no more than a third of the power at height ${commonHeight} signed the conflicting block`,
  );
  const expected = guiltyOf(conflicting, rival, scene.validators);
  const isNamed = ({ address, power }: Validator, index: number): boolean =>
    guilty[index]?.power === power && equalBytes(guilty[index].address, address);
  check(
    guilty.length === expected.length && expected.every(isNamed),
    `evidence does not name exactly the ${expected.length} guilty validators, with their powers`,
  );
  checkSignatures(conflicting, scene);
}
