// Not @confio/ics23, whose release 0.6.8 does not order a sparse tree by its keys' hashes, and
// would bring a protobuf runtime of its own to the browser.
import {
  type CommitmentProof,
  type ExistenceProof,
  HashOp,
  type NonExistenceProof,
} from "@quorate/proto/ics23";
import { compareBytes, concatBytes, equalBytes } from "../bytes.ts";
import { sha256 } from "../hash.ts";
import { type Fork, PROOF_SPECS, type ProofSpec, type ProofSpecName } from "./specs.ts";

/** The message names the rule that the proof breaks. */
export class ProofError extends Error {
  override readonly name = "ProofError";
}

function demand(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new ProofError(problem);
}

/** The way from the root down to the proof's leaf. Throws unless the tree has that leaf. */
function wayTo(proof: ExistenceProof, spec: ProofSpec, root: Uint8Array): Fork[] {
  const { key, value, leaf, path } = proof;
  demand(key.length > 0, "a leaf has an empty key");
  demand(path.length <= spec.maxDepth, `a path is deeper than ${spec.maxDepth}`);
  const preimage = leaf && spec.leafPreimage(leaf, key, value);
  demand(preimage !== undefined, "a leaf does not have the form of this kind of tree");
  let hash = sha256(preimage);
  const forks = path.map((op, index) => {
    const fork = op.hash === HashOp.SHA256 ? spec.fork(op, index + 1) : undefined;
    demand(fork !== undefined, "an inner node does not have the form of this kind of tree");
    hash = sha256(concatBytes([op.prefix, hash, op.suffix]));
    return fork;
  });
  demand(equalBytes(hash, root), "it leads to another root");
  return forks.reverse();
}

/** Whether the way passes no leaf on that side. */
function keepsTo(side: Fork["side"], way: readonly Fork[], spec: ProofSpec): boolean {
  return way.every(
    (fork) =>
      fork.side === side || (spec.hasEmptyChildren && equalBytes(fork.sibling, spec.emptyRoot())),
  );
}

/** Both ways start at one root, so they are at the same node for as long as they turn alike. */
function areNeighbours(left: readonly Fork[], right: readonly Fork[], spec: ProofSpec): boolean {
  const parting = left.findIndex((fork, depth) => fork.side !== right[depth]?.side);
  return (
    left[parting]?.side === "left" &&
    right[parting]?.side === "right" &&
    keepsTo("right", left.slice(parting + 1), spec) &&
    keepsTo("left", right.slice(parting + 1), spec)
  );
}

function checkAbsence(
  { key: named, left, right }: NonExistenceProof,
  spec: ProofSpec,
  root: Uint8Array,
  key: Uint8Array,
): void {
  const place = spec.sortKey(key);
  demand(equalBytes(named, key) || equalBytes(named, place), "it is for another key");
  const isAfterLeft = !left || compareBytes(spec.sortKey(left.key), place) < 0;
  const isBeforeRight = !right || compareBytes(place, spec.sortKey(right.key)) < 0;
  demand(isAfterLeft && isBeforeRight, "the key is not between the neighbours");
  const [toLeft, toRight] = [left, right].map((proof) => proof && wayTo(proof, spec, root));
  if (toLeft && toRight)
    demand(areNeighbours(toLeft, toRight, spec), "its leaves are not adjacent");
  else if (toLeft)
    demand(keepsTo("right", toLeft, spec), "its only neighbour is not the last leaf");
  else if (toRight) demand(keepsTo("left", toRight, spec), "its only neighbour is not the first");
  else demand(equalBytes(root, spec.emptyRoot()), "it has no neighbour, but the tree is not empty");
}

/**
 * The key's value in the tree with this root, or undefined if it is absent. Throws `ProofError`.
 *
 * The prover may choose between `iavl` and `simple`, since no node of one reads as a node of the
 * other. It must never choose `smt`: a simple leaf with a 30-byte key is also a sparse leaf.
 */
export function provedValue(
  { proof }: CommitmentProof,
  specName: ProofSpecName,
  root: Uint8Array,
  key: Uint8Array,
): Uint8Array | undefined {
  const spec = PROOF_SPECS[specName];
  demand(proof !== undefined, "it is neither of presence nor of absence");
  if (proof.$case === "nonexist") {
    checkAbsence(proof.value, spec, root, key);
    return undefined;
  }
  demand(equalBytes(proof.value.key, key), "it is for another key");
  wayTo(proof.value, spec, root);
  return proof.value.value;
}
