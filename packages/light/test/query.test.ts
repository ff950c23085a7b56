import { compareBytes, concatBytes, fromHex, sha256, toBase64, toHex, utf8 } from "@quorate/crypto";
import { CommitmentProof } from "@quorate/proto/ics23";
import { hasConformanceData, readConformanceJson } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { readValue } from "../src/index.ts";

const bytes = (...numbers) => Uint8Array.from(numbers);
const LEAF = { hash: 1, prehashKey: 0, prehashValue: 1, length: 1, prefix: bytes(0) };

/** A simple Merkle tree of four entries, and a proof of presence for each. */
function treeOf(entries) {
  const sorted = Object.entries(entries).map(([name, value]) => ({ key: utf8(name), value }));
  sorted.sort((a, b) => compareBytes(a.key, b.key));
  const leaves = sorted.map(({ key, value }) =>
    sha256(concatBytes([bytes(0, key.length), key, bytes(32), sha256(value)])),
  );
  const inner = (left, right) => sha256(concatBytes([bytes(1), left, right]));
  const halves = [inner(leaves[0], leaves[1]), inner(leaves[2], leaves[3])];
  const step = (level, at) =>
    at % 2
      ? { hash: 1, prefix: concatBytes([bytes(1), level[at - 1]]), suffix: bytes() }
      : { hash: 1, prefix: bytes(1), suffix: level[at + 1] };
  const proofs = sorted.map((entry, at) => ({
    ...entry,
    leaf: LEAF,
    path: [step(leaves, at), step(halves, at >> 1)],
  }));
  return { root: inner(...halves), proofs };
}

const op = (spec, key, data) => ({
  type: `ics23:${spec}`,
  key: toBase64(key),
  data: toBase64(data),
});
const simpleOp = ($case, value) =>
  op("simple", value.key, CommitmentProof.encode({ proof: { $case, value } }).finish());

function ask(appHash, query, value, ops, changes = {}) {
  const response = { height: "7", value: value && toBase64(value), proofOps: { ops }, ...changes };
  const prover = {
    blockAfter: async () => ({ header: { appHash } }),
    ask: async (method) => ({ provider: "the node", method, result: { response } }),
  };
  return readValue(prover, { height: 7, ...query });
}

test("a key is not proved absent by leaves on either side of it", async () => {
  const { root, proofs } = treeOf({ a: bytes(1), c: bytes(2), e: bytes(3), g: bytes(4) });
  const between = (name, left, right) => {
    const key = utf8(name);
    return ask(root, { key }, undefined, [
      simpleOp("nonexist", { key, left: proofs[left], right: proofs[right] }),
    ]);
  };
  expect((await between("d", 1, 2)).value).toBeUndefined();
  await expect(between("c", 0, 2)).rejects.toThrow("not adjacent");
  await expect(between("e", 1, 3)).rejects.toThrow("not adjacent");
  await expect(between("g", 2)).rejects.toThrow("not the last leaf");
  await expect(between("a", undefined, 1)).rejects.toThrow("not the first");
});

describe.skipIf(!hasConformanceData)("the Cosmos SDK's two levels", () => {
  function store(folder, name) {
    const json = readConformanceJson("ics23", folder, `${name}.json`);
    const [key, root, data] = [json.key, json.root, json.proof].map(fromHex);
    const stores = treeOf({ acc: root, bank: root, gov: bytes(1), staking: bytes(2) });
    const value = name.startsWith("exist") ? fromHex(json.value) : undefined;
    const ops = [op(folder, key, data), simpleOp("exist", stores.proofs[1])];
    return { ...stores, query: { path: "/store/bank/key", key }, value, ops };
  }

  test.each(["exist_middle", "nonexist_middle"])("prove %s in a store", async (name) => {
    const { root, query, value, ops } = store("iavl", name);
    const proved = (await ask(root, query, value, ops)).value;
    expect(proved && toHex(proved)).toBe(value && toHex(value));
  });

  test("refuse an answer to another question", async () => {
    const { root, proofs, query, value, ops } = store("iavl", "exist_middle");
    const { key } = query;
    const notAStore = simpleOp("nonexist", { key: utf8("zoo"), left: proofs[3] });
    const lies = [
      [() => ask(root, query, value, [ops[0], simpleOp("exist", proofs[0])]), "another key"],
      [() => ask(root, { ...query, key: key.subarray(1) }, value, ops), "another key"],
      [() => ask(root, query, value, ops, { height: "6" }), "for height 6"],
      [() => ask(root, query, undefined, ops), "not the proved one"],
      [() => ask(root, query, value, []), "no proof"],
      [() => ask(root, query, undefined, [], { code: 1 }), "no proof"],
      [() => ask(root, { ...query, key: utf8("zoo") }, undefined, [notAStore]), "1 levels"],
      [() => ask(root, { key }, value, ops), "2 levels"],
      [
        () => ask(root, { key, path: "/store/zoo/key" }, undefined, [ops[0], notAStore]),
        "store is missing",
      ],
      [
        () => ask(root, { key, path: "/cosmos.bank.v1beta1.Query/Balance" }, value, ops),
        "no proof exists",
      ],
    ];
    for (const [lie, why] of lies) await expect(lie()).rejects.toThrow(why);
  });

  test("take a sparse tree only when the user names it", async () => {
    const { root, query, value, ops } = store("smt", "exist_middle");
    await expect(ask(root, query, value, ops)).rejects.toThrow('type "ics23:smt"');
    expect(toHex((await ask(root, { ...query, spec: "smt" }, value, ops)).value)).toBe(
      toHex(value),
    );
  });
});
