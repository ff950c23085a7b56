import assert from "node:assert/strict";
import {
  type MerkleProof,
  merkleProofs,
  ProofError,
  provedValue,
  toHex,
  utf8,
  verifyMerkleProof,
} from "@quorate/crypto";
import { Proof } from "@quorate/proto/crypto";
import { CommitmentProof } from "@quorate/proto/ics23";
import { StateTree } from "@quorate/state-tree";
import { createMemoryDisk } from "@quorate/storage";
import { decodeProto } from "@quorate/types";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Target } from "../target.ts";

function decoded<Message>(
  codec: { decode(bytes: Uint8Array): Message },
  bytes: Uint8Array,
): Message | undefined {
  try {
    return decodeProto(codec, bytes, "the proof");
  } catch {
    return undefined;
  }
}

/** No proof may vouch for another leaf, or for another place in a tree of the right size. */
export const merkleProof: Target = {
  runsPerSecond: 3000,
  prepare: () => (random, tally) => {
    const leaves = Array.from({ length: 1 + random.below(20) }, (_, at) => Uint8Array.of(at));
    const { root, proofs } = merkleProofs(leaves);
    const valid: MerkleProof = random.pick(proofs);
    const bytes = Proof.encode({ ...valid, aunts: [...valid.aunts] }).finish();
    const proof = decoded(Proof, mutateProtobuf(random, bytes));
    const proved = proof ? leaves.filter((leaf) => verifyMerkleProof(root, leaf, proof)) : [];
    tally.count(proved.length > 0);
    if (!proof || proved.length === 0) return;
    assert.deepEqual(proved, [leaves[valid.index]]);
    assert.deepEqual(proof.aunts.map(toHex), valid.aunts.map(toHex));
    if (proof.total === valid.total) assert.equal(proof.index, valid.index);
  },
};

/** Whatever a proof says of a key must be true of the tree. */
export const ics23Proof: Target = {
  runsPerSecond: 3000,
  async prepare() {
    const keys = [..."abcdefghijklmnopqrstu"].map(utf8);
    const entries = keys.filter((_, at) => at % 2 === 1).map((key) => ({ key, value: key }));
    const tree = new StateTree(await createMemoryDisk().openStore("tree", 1));
    await tree.prepare(1, entries).commit();
    const view = tree.latest;
    return async (random, tally) => {
      const provedKey = random.pick(keys);
      const key = random.oneIn(3) ? random.pick(keys) : provedKey;
      const proof = decoded(CommitmentProof, mutateProtobuf(random, view.prove(provedKey).data));
      if (!proof) return tally.count(false);
      // The tree is a simple one, so the other kinds get only as far as their checks of form.
      const spec = random.oneIn(4) ? random.pick(["iavl", "smt"] as const) : "simple";
      // Nothing signs the key that a proof of absence names, so a forger would fit it.
      if (proof.proof?.$case === "nonexist") proof.proof.value.key = key;
      await tally.attempt(ProofError, () => {
        const [proved, held] = [provedValue(proof, spec, view.hash, key), view.get(key)];
        assert.equal(proved && toHex(proved), held && toHex(held));
      });
    };
  },
};
