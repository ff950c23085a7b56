import { parseProof, renderProof, verifyProof } from "@quorate/forks/audit";
import { commitToJson, InvalidDataError } from "@quorate/types";
import { expect, test } from "vitest";
import { A, B, stage } from "./stage.ts";

const { commit, polka, fork, named } = stage(4);
const proof = {
  fork: fork(commit(A, 1, [0, 2, 3]), commit(B, 3, [0, 2, 3])),
  polkas: [polka(B, 3, [0, 2, 3]), polka(B, 2, [1, 2, 3])],
};
const text = renderProof(proof);

function edited(edit) {
  const json = JSON.parse(text);
  edit(json);
  return JSON.stringify(json);
}
const withPolka = (other) => edited((json) => json.justifications.push(commitToJson(other)));
const withSecond = (other) => edited((json) => json.fork.commits.splice(1, 1, commitToJson(other)));
const set = (place, changes) => edited((json) => Object.assign(place(json), changes));
const whole = (json) => json;

test("a proof is read back whole, and a verdict that it states is not believed", () => {
  expect(renderProof(parseProof(text))).toBe(text);
  const stated = set(whole, { proven: ["someone"], unjustified: [] });
  expect(named(verifyProof(parseProof(stated)))).toEqual({ proven: [], unjustified: [2, 3] });
});

test.each([
  ["a newer version", set(whole, { version: 2, fork: 0 }), /format version 2.*upgrade/],
  ["another kind of file", "{}", /^format: missing/],
  ["a file cut short", text.slice(0, -200), /not valid JSON/],
  ["no justifications", set(whole, { justifications: undefined }), /^justifications: missing/],
  ["null justifications", set(whole, { justifications: null }), /^justifications: expected a list/],
  ["too many", set(whole, { justifications: Array(1003).fill(0) }), /at most 1002/],
  ["one commit", edited((json) => json.fork.commits.pop()), /^fork: expected two commits/],
  ["one block committed twice", withSecond(commit(A, 3, [1, 2, 3])), /the same block/],
  ["a commit without a quorum", withSecond(commit(B, 3, [2, 3])), /second commit.*20 of 40/],
  ["prevotes as a commit", withSecond(polka(B, 1, [1, 2, 3])), /second commit.*wrong signature/],
  ["another chain", set(({ fork }) => fork, { chain_id: "x" }), /first commit.*wrong signature/],
  ["a long chain id", set(({ fork }) => fork, { chain_id: "x".repeat(51) }), /chain id is longer/],
  ["another height", set(({ fork }) => fork, { height: "8" }), /first commit.*height 7/],
  [
    "a validator twice",
    edited(({ fork }) => fork.validators.push(fork.validators[0])),
    /^fork: validator .* is listed twice/,
  ],
  [
    "a forged justification",
    withPolka({ ...proof.polkas[1], round: 1 }),
    /^justifications\[2\]: .*slot 1 has a wrong signature/,
  ],
  [
    "a truncated justification",
    edited((json) => json.justifications[1].signatures.pop()),
    /^justifications\[1\]: .*3 slots for 4/,
  ],
  [
    "a repeated justification",
    withPolka(proof.polkas[0]),
    /^justifications\[2\]: repeats justifications\[0\]/,
  ],
  [
    "a repeated signer",
    edited(({ justifications: [{ signatures }] }) => signatures.fill(signatures[0])),
    /^justifications\[0\]: .*slot 1 is signed as/,
  ],
  [
    "another chain's justification",
    withPolka(stage(4, { chainId: "x" }).polka(B, 1, [1, 2, 3])),
    /^justifications\[2\]: .*wrong signature/,
  ],
  [
    "another height's justification",
    withPolka(stage(4, { height: 8 }).polka(B, 1, [1, 2, 3])),
    /^justifications\[2\]: .*height 8, expected 7/,
  ],
  ["a justification with nil", withPolka(polka(B, 1, [1, 2, 3], [0])), /\[2\]: .*vote for nil/],
])("a proof with %s accuses nobody", (_, bad, why) => {
  const verify = () => verifyProof(parseProof(bad));
  expect(verify).toThrow(why);
  expect(verify).toThrow(InvalidDataError);
});
