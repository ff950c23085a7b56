import { NO_BYTES } from "@quorate/crypto";
import type { ProofOp } from "@quorate/proto/crypto";
import {
  CommitmentProof,
  type ExistenceProof,
  HashOp,
  type InnerOp,
  type LeafOp,
  LengthOp,
} from "@quorate/proto/ics23";
import { BRANCH_PREFIX, LEAF_PREFIX } from "./hashes.ts";
import type { Leaf, Node } from "./nodes.ts";
import { hashOf } from "./pages.ts";
import type { Records } from "./records.ts";
import { bytesOf, type Text, textOf } from "./text.ts";

/** The Cosmos SDK's name for a proof under ICS-23's Tendermint spec. */
const PROOF_TYPE = "ics23:simple";

const LEAF_OP: LeafOp = {
  hash: HashOp.SHA256,
  prehashKey: HashOp.NO_HASH,
  prehashValue: HashOp.SHA256,
  length: LengthOp.VAR_PROTO,
  prefix: bytesOf(LEAF_PREFIX),
};

interface Descent {
  /** The leaf with the greatest key that is not above the one sought, or else the first leaf. */
  readonly leaf: Leaf;
  readonly proof: ExistenceProof;
  /** The subtree that starts with the next leaf. */
  readonly next: Node | undefined;
}

function descend(records: Records, root: Node, key: Text): Descent {
  const path: InnerOp[] = [];
  let next: Node | undefined;
  let node = records.load(root);
  while (node.kind === "branch") {
    const { left, right } = node;
    const goesLeft = records.compare(key, right) < 0;
    if (goesLeft) next = right;
    path.unshift({
      hash: HashOp.SHA256,
      prefix: bytesOf(goesLeft ? BRANCH_PREFIX : BRANCH_PREFIX + hashOf(left)),
      suffix: goesLeft ? bytesOf(hashOf(right)) : NO_BYTES,
    });
    node = records.load(goesLeft ? left : right);
  }
  const entry = { key: bytesOf(records.keyOf(node)), value: records.valueOf(node) };
  return { leaf: node, proof: { ...entry, leaf: LEAF_OP, path }, next };
}

function commitment(records: Records, root: Node | undefined, key: Uint8Array): CommitmentProof {
  const between = (left?: ExistenceProof, right?: ExistenceProof): CommitmentProof => ({
    proof: { $case: "nonexist", value: { key, left, right } },
  });
  if (root === undefined) return between();
  const text = textOf(key);
  const { leaf, proof, next } = descend(records, root, text);
  const order = records.compare(text, leaf);
  if (order === 0) return { proof: { $case: "exist", value: proof } };
  if (order < 0) return between(undefined, proof);
  return between(proof, next && descend(records, root, records.keyOf(next)).proof);
}

export function prove(records: Records, root: Node | undefined, key: Uint8Array): ProofOp {
  const data = CommitmentProof.encode(commitment(records, root, key)).finish();
  return { type: PROOF_TYPE, key, data };
}
