import { sign } from "@quorate/protocols/kit";
import { idOf, proposalOf, voteOf } from "@quorate/protocols/rounds";
import { tendermint } from "@quorate/protocols/tendermint";
import { describe, expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { PROTOCOLS, play } from "../src/index.ts";
import { Seats } from "../src/seats.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("tendermint");

test.for([4, 16])("%i calm nodes decide in three delays, and relay nothing", async (validators) => {
  const kinds = new Set();
  const conditions = { ...CALM, validators, delayMs: [100, 100] };
  const watcher = { sent: ({ message }) => kinds.add(message.kind) };
  const outcome = await play(PROTOCOLS.get("tendermint"), () => ({ conditions, watcher }), 1);
  expect(new Set(outcome.finalityMs)).toEqual(new Set([300]));
  expect([...kinds]).toEqual(["proposal", "vote"]);
});

describe("a peer's message", () => {
  const seats = new Seats(4, () => 0).all;
  const first = { height: 1, round: 0 };
  const commit = { type: "precommit", ...first, block: idOf(1, "X") };
  const proposal = proposalOf(seats[0], first, "X");

  function effectsOf(message) {
    const node = tendermint(seats[3], 100);
    node.handle({ kind: "start" }, 0);
    return node.handle({ kind: "message", from: 0, message }, 0);
  }

  function decision({ signers = [0, 1, 2], signed = commit, subject = signed, payload = "X" }) {
    const signatures = signers.map((signer) => sign(seats[signer], signed));
    return { kind: "certificate", certificate: { subject, signatures }, payload };
  }

  test("is prevoted if it is the proposer's proposal", () => {
    const prevote = voteOf(seats[3], { ...commit, type: "prevote" });
    expect(effectsOf(proposal)).toEqual([{ kind: "send", to: "all", message: prevote }]);
  });

  test.for([
    ["another node's proposal", proposalOf(seats[1], first, "X")],
    ["a proposal with another block", { ...proposal, payload: "Y" }],
    ["an unsigned proposal", { ...proposal, proposal: { ...proposal.proposal, signature: "" } }],
    ["a vote of no known type", voteOf(seats[0], { ...commit, type: "other" })],
    ["a vote of no validator", { kind: "vote", vote: { ...sign(seats[0], commit), signer: 4 } }],
    ["an empty quorum", { kind: "mixed", votes: [] }],
  ])("is ignored if it is %s", ([, message]) => {
    expect(effectsOf(message)).toEqual([]);
  });

  test.for([
    ["a quorum of precommits and their block", {}, true],
    ["two precommits", { signers: [0, 1] }, false],
    ["one precommit three times", { signers: [0, 0, 0] }, false],
    [
      "the signatures of prevotes",
      { signed: { ...commit, type: "prevote" }, subject: commit },
      false,
    ],
    ["another block", { payload: "Y" }, false],
  ])("with %s decides or not", ([, changes, decides]) => {
    expect(effectsOf(decision(changes)).some(({ kind }) => kind === "output")).toBe(decides);
  });
});
