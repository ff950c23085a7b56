import { hashOf, sign } from "@quorate/protocols/kit";
import {
  createAccountable,
  flawInProof,
  PublishedScheme,
  RepairedScheme,
  signCiting,
} from "@quorate/protocols/tenderbake-accountable";
import { describe, expect, test } from "vitest";
import { Seats } from "../src/seats.ts";

const seats = new Seats(5, () => 0).all;
const BAKERS = [0, 1, 2, 3];
const GENESIS = hashOf("genesis", 0);

const ballot = (type, round, value, more = {}) => ({
  type,
  level: 1,
  round,
  parent: GENESIS,
  digest: hashOf(value),
  ...more,
});

/** `cites` is the round that every signer cites. */
const quorum = (subject, signers, cites = 0) => ({
  subject,
  signatures: signers.map((signer) => ({
    signer,
    signature: signCiting(seats[signer], subject, cites),
  })),
});

const decided = (round, value, signers, more = {}) => ({
  certificate: quorum(ballot("endorse", round, value, more), signers),
  previous: null,
  bundle: [quorum(ballot("preendorse", round, value, more), signers)],
});

// Nodes 2 and 3 endorse A, and then help node 1 to free node 0.
const A = decided(1, "A", [0, 2, 3]);
const FREEING = quorum(ballot("preendorse", 2, "B"), [1, 2, 3]);
const FREED = quorum(ballot("preendorse", 3, "B"), [0, 2, 3], 2);
const B = { ...decided(3, "B", [0, 2, 3]), bundle: [FREED, FREEING] };

const detect = (first, second, Scheme = RepairedScheme) =>
  new Scheme(seats[4]).detect(first, second, BAKERS);
const resigned = (it, change) => ({ ...it, signatures: change(it.signatures) });
const forged = (it) =>
  resigned(it, ([first, ...rest]) => [{ ...first, signature: "false" }, ...rest]);
const withCertificate = (change) => ({ ...B, certificate: change(B.certificate) });

describe("the detector", () => {
  test("gives one verdict in either order", () => {
    expect(detect(A, B)).toMatchObject({ kind: "fork", accused: [2, 3] });
    expect(detect(B, A)).toEqual(detect(A, B));
  });

  test("sees no fork in one value certified twice, though the published one does", () => {
    expect(detect(A, decided(2, "A", [0, 1, 2]))).toEqual({ kind: "no-fork" });
    expect(detect(A, decided(2, "A", [0, 1, 2]), PublishedScheme).accused).toEqual([0, 2]);
  });

  test("ignores a quorum for the first value in the second's bundle", () => {
    const relock = quorum(ballot("preendorse", 1, "A"), [0, 2, 3]);
    expect(detect(A, { ...B, bundle: [relock, ...B.bundle] }).accused).toEqual([2, 3]);
  });

  test.for([
    ["a false signature", withCertificate(forged), /second.*not signed by a quorum/],
    ["too few signers", withCertificate((it) => resigned(it, (all) => all.slice(1))), /not signed/],
    ["a repeated signer", decided(3, "B", [2, 2, 3]), /not signed by a quorum/],
    ["an outsider", decided(3, "B", [2, 3, 4]), /not signed by a quorum/],
    ["preendorsements as a certificate", { ...B, certificate: FREED }, /certificate is malformed/],
    ["no decision", null, /certificate is malformed/],
    ["a malformed bundle", { ...B, bundle: [7] }, /bundle is malformed/],
    ["a malformed previous ballot", { ...B, previous: 7 }, /previous ballot is malformed/],
    ["another level", decided(3, "B", [0, 2, 3], { level: 2 }), /levels 1 and 2/],
    ["another chain", decided(1, "B", [0, 2, 3], { parent: hashOf("other") }), /one chain/],
  ])("refuses %s, as the published one does", ([, second, why]) => {
    for (const Scheme of [RepairedScheme, PublishedScheme]) {
      expect(detect(A, second, Scheme)).toEqual({
        kind: "refused",
        why: expect.stringMatching(why),
      });
    }
  });

  const uncited = resigned(FREED, (all) =>
    all.map((it) => ({ ...it, signature: it.signature.slice(2) })),
  );
  test.for([
    ["empty", [], /lacks/],
    ["truncated", [FREED], /lacks/],
    ["without its own round", [FREEING], /lacks/],
    ["forged", [FREED, forged(FREEING)], /lacks/],
    ["stripped of its citations", [uncited], /lacks/],
    ["citing its own round", [quorum(FREED.subject, [0, 2, 3], 3)], /lacks/],
    ["citing another value", [FREED, quorum(ballot("preendorse", 2, "C"), [1, 2, 3])], /lacks/],
    [
      "padded with a forgery",
      [...B.bundle, forged(quorum(ballot("preendorse", 1, "B"), [0, 2, 3]))],
      /invalid/,
    ],
    ["repeated", [...B.bundle, FREEING], /repeated/],
  ])("refuses a bundle that is %s", ([, bundle, why]) => {
    expect(detect(A, { ...B, bundle })).toEqual({
      kind: "refused",
      why: expect.stringMatching(why),
    });
    expect(detect({ ...B, bundle }, A).why).toMatch(/^the first decision's bundle/);
  });

  test("compares decisions whose parents are one value of two rounds, and no others", () => {
    const on = (previous, value) => {
      const parent = hashOf(1, previous.round, previous.parent, previous.digest);
      return { ...decided(1, value, [1, 2, 3], { level: 2, parent }), previous };
    };
    const first = on(ballot("endorse", 1, "A"), "X");
    const [twin, stranger] = ["A", "B"].map((value) => on(ballot("endorse", 2, value), "Y"));
    expect(detect(first, twin).accused).toEqual([1, 2, 3]);
    expect(detect(first, stranger).why).toMatch(/one chain/);
    expect(detect(first, { ...stranger, previous: twin.previous }).why).toMatch(/one chain/);
  });
});

describe("a proof", () => {
  const voteIn = ({ subject, signatures }, signer) => ({
    subject,
    ...signatures.find((it) => it.signer === signer),
    previous: null,
  });
  const [endorsed, turned] = [voteIn(A.certificate, 2), voteIn(FREEING, 2)];
  const by2 = (...about) => voteIn(quorum(ballot(...about), [2]), 2);

  test("needs only two signatures", () =>
    expect(flawInProof(seats[4], [endorsed, turned])).toBe(false));

  test.for([
    ["one vote", [endorsed], /two well-formed/],
    ["junk", [endorsed, { subject: 7 }], /two well-formed/],
    ["two signers", [endorsed, voteIn(FREEING, 3)], /different signers/],
    ["a false signature", [endorsed, { ...turned, signature: endorsed.signature }], /false/],
    ["a repeated vote", [endorsed, endorsed], /one value/],
    ["another chain", [endorsed, by2("endorse", 1, "B", { parent: hashOf("other") })], /one chain/],
    ["a freed baker", [voteIn(A.certificate, 0), voteIn(FREED, 0)], /correct baker may/],
    ["two rounds' endorsements", [endorsed, voteIn(B.certificate, 2)], /correct baker may/],
    ["one round's two phases", [endorsed, by2("preendorse", 1, "B")], /correct baker may/],
  ])("of %s convicts nobody", ([, proof, why]) =>
    expect(flawInProof(seats[4], proof)).toMatch(why),
  );
});

describe("a baker in round 3", () => {
  function hearing(message) {
    const options = {
      genesisMs: 0,
      phaseMs: () => 100,
      pullEveryMs: 5000,
      committee: () => BAKERS,
    };
    const machine = createAccountable(seats[1], options, new RepairedScheme(seats[1]));
    machine.handle({ kind: "start" }, 600);
    machine.handle({ kind: "message", from: 0, message }, 600);
    return machine;
  }
  const vote = ({ subject, signatures: [first] }, bundle) => ({
    kind: "vote",
    subject,
    ...first,
    preendorsements: null,
    bundle,
  });

  test.for([
    ["a preendorsement with the quorum that it cites", vote(FREED, [FREEING]), 1],
    ["a preendorsement without it", vote(FREED, []), 0],
    ["a preendorsement with a forged one", vote(FREED, [forged(FREEING)]), 0],
    ["an endorsement with its bundle", vote(B.certificate, B.bundle), 1],
    ["an endorsement with part of it", vote(B.certificate, [FREED]), 0],
    ["an endorsement with a malformed one", vote(B.certificate, [null, "x"]), 0],
    ["a message that is no object", null, 0],
    [
      "a vote that cites nothing",
      { kind: "vote", ...sign(seats[0], FREED.subject), preendorsements: null, bundle: 7 },
      1,
    ],
  ])("shown %s counts it or not", ([, message, counted]) =>
    expect(hearing(message).buffered).toBe(counted),
  );

  test("decides a pulled block only with its whole bundle", () => {
    const reply = {
      kind: "chain",
      base: null,
      blocks: [{ payload: "B", certificate: B.certificate }],
      endorsable: null,
    };
    expect(hearing({ ...reply, bundle: [FREED] }).examine(1, A).why).toMatch(/not decided/);
    expect(hearing({ ...reply, bundle: B.bundle }).examine(1, A).accused).toEqual([2, 3]);
  });

  test("keeps one quorum a round and value, however many it is offered", () => {
    const copies = [
      [0, 1, 2],
      [0, 1, 3],
      [1, 2, 3],
    ].map((signers) => quorum(FREEING.subject, signers));
    const junk = [4, 5, 6].map((round) => quorum(ballot("preendorse", round, "C"), [3]));
    expect(hearing(vote(FREED, [...copies, ...junk])).scheme.size).toBe(1);
  });
});
