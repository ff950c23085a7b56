import { positionAt } from "@quorate/protocols/tenderbake";
import { describe, expect, test } from "vitest";
import { oneBaker } from "./support/one-baker.ts";

const sent = (effects) =>
  effects.flatMap(({ message }) => (message?.kind === "pull" ? [] : (message ?? [])));

test.for([
  [2, 12_000, { round: 2, phase: "preendorse", leftMs: 1500 }],
  [1, 6000, { round: 3, phase: "propose", leftMs: 500 }],
])("at 17.5 s, a head of round %i gives the position", ([headRound, startMs, position]) => {
  const node = oneBaker();
  node.grow(1, "a");
  node.grow(headRound, "b");
  const effects = node.start(17_500);
  expect(node.machine.status).toMatchObject({ level: 3, startMs, round: position.round });
  expect(effects[0]).toMatchObject({ kind: "timer", atMs: 17_500 + position.leftMs });
  expect(positionAt(node.options.phaseMs, 17_500 - startMs)).toEqual(position);
});

describe("the buffer", () => {
  function flood(node, round, payload) {
    for (const signer of [0, 1, 2, 3]) {
      node.hear(node.proposal(signer, round, payload));
      for (const type of ["preendorse", "endorse"])
        node.hear(node.vote(signer, type, round, payload));
    }
    return node.machine.buffered;
  }

  test("reaches 4n + 2 with no message repeated, and stays there under 1,000 rounds of flood", () => {
    const node = oneBaker();
    expect([flood(node, 1, "a"), flood(node, 2, "a")]).toEqual([9, 18]);
    const sizes = new Set();
    for (let round = 1; round <= 1000; round++) sizes.add(flood(node, round, `value ${round}`));
    expect([...sizes]).toEqual([18]);
  });

  test("is emptied by a jump of the clock", () => {
    const node = oneBaker(0);
    flood(node, 2, "a");
    node.tick(20_000);
    expect(node.machine.buffered).toBe(0);
  });
});

describe("a crash", () => {
  test("loses no lock, because the save comes before the endorsement", () => {
    const node = oneBaker();
    node.hear(node.proposal(0, 1, "a"));
    for (const signer of [0, 1, 2]) node.hear(node.vote(signer, "preendorse", 1, "a"));
    const [save, send] = node.tick(2000).filter(({ kind }) => kind !== "timer");
    expect(save.state.lock).toEqual(node.ballot("preendorse", 1, "a"));
    expect(send.message.subject.type).toBe("endorse");
    expect(sent(node.start(2100))).toEqual([]);
    node.hear(node.proposal(1, 2, "b"));
    expect(sent(node.tick(5000))).toMatchObject([
      { kind: "preendorsements", endorsable: { payload: "a" } },
    ]);
  });

  test("between the store's write and the save goes back to the saved head", () => {
    const node = oneBaker();
    const earlier = node.block(1, "a").certificate;
    node.grow(2, "a");
    const [saved, { parent }] = [node.saved, node.machine.status];
    node.hear(node.reply({ base: earlier }));
    node.grow(1, "b");
    node.saved = saved;
    node.start();
    expect(node.machine.status).toMatchObject({ level: 2, headRound: 2, parent });
    expect(node.options.chain.get(1).certificate.subject.round).toBe(2);
  });
});

describe("pulls", () => {
  const pull = { kind: "pull", fitness: { level: 1, endorsableRound: 0, headRound: 0 } };

  test("large blocks go one to a reply, and a peer gets eight replies between timers", () => {
    const node = oneBaker();
    for (const letter of "abc") node.grow(1, letter.repeat(600_000));
    expect(JSON.stringify(node.saved).length).toBeLessThan(1000);
    const replies = Array.from({ length: 20 }, () => sent(node.hear(pull))).flat();
    expect(replies.map(({ blocks, hasMore }) => [blocks.length, hasMore])).toEqual(
      Array(8).fill([1, true]),
    );
    expect(sent(node.hear(pull, 1))).toHaveLength(1);
    node.tick(100);
    expect(sent(node.hear(pull))).toHaveLength(1);
  });

  test("many messages from a higher level cause one pull", () => {
    const node = oneBaker();
    const vote = node.vote(0, "endorse", 1, "a");
    const ahead = { ...vote, subject: { ...vote.subject, level: 9 } };
    expect([node.hear(ahead), node.hear(ahead)].flat()).toEqual([
      { kind: "send", to: 0, message: pull },
    ]);
  });

  test("the head under the latest preendorsements beats one of an earlier round", () => {
    const [node, other] = [oneBaker(), oneBaker()];
    const [early, late] = [1, 2].map((round) => node.block(round, "a").certificate);
    node.grow(1, "a");
    other.grow(2, "a");
    node.hear(node.reply({ base: late }));
    expect(node.machine.status.headRound).toBe(1);
    const endorsable = {
      payload: "b",
      certificate: node.quorum(other.ballot("preendorse", 1, "b")),
    };
    node.hear(node.reply({ base: late, endorsable }));
    node.hear(node.reply({ base: early }));
    expect(node.machine.status).toMatchObject({ headRound: 2, endorsable });
  });

  test("a baker that swaps its head keeps its lock, and does not vote again in that round", () => {
    const [node, other] = [oneBaker(), oneBaker()];
    const early = node.block(1, "a").certificate;
    node.grow(2, "a");
    other.grow(1, "a");
    const on = (it, round, payload) => ({
      payload,
      certificate: node.quorum(it.ballot("preendorse", round, payload)),
    });
    const locked = on(node, 2, "x");
    node.hear({ kind: "preendorsements", endorsable: locked });
    expect(sent(node.tick(16_000))).toMatchObject([{ subject: { type: "endorse", round: 2 } }]);
    node.hear(node.reply({ base: early, endorsable: on(other, 3, "y") }));
    const lock = locked.certificate.subject;
    expect(node.machine.status).toMatchObject({ headRound: 1, round: 2, lock });
    expect(node.saved.lock).toEqual(lock);
    node.hear(node.proposal(2, 2, "x"));
    expect(sent(node.tick(8000))).toEqual([]);
  });

  test.for([
    ["too few signers", (node) => node.block(1, "a", [0, 1])],
    ["one signer twice", (node) => node.block(1, "a", [0, 1, 1])],
    ["an observer's signature", (node) => node.block(1, "a", [0, 1, 4])],
    ["another payload", (node) => ({ ...node.block(1, "a"), payload: "b" })],
    [
      "preendorsements",
      (node) => ({ payload: "a", certificate: node.quorum(node.ballot("preendorse", 1, "a")) }),
    ],
    [
      "another parent",
      (node) => ({
        payload: "a",
        certificate: node.quorum({ ...node.ballot("endorse", 1, "a"), parent: "0".repeat(64) }),
      }),
    ],
  ])("a block with %s is refused", ([, make]) => {
    const node = oneBaker(3, { size: 5, committee: () => [0, 1, 2, 3] });
    node.hear(node.reply({ blocks: [make(node)] }));
    expect(node.machine.status.level).toBe(1);
    node.grow(1, "a");
    expect(node.machine.status.level).toBe(2);
  });
});

describe("bad input", () => {
  function* damaged(value) {
    yield* [null, undefined, -1, 1.5, 2 ** 53 - 1, "text", [], {}, [null]];
    if (typeof value !== "object" || value === null) return;
    for (const [key, part] of Object.entries(value)) {
      for (const other of damaged(part))
        yield Object.assign(structuredClone(value), { [key]: other });
    }
  }

  test("no damage to any field of any message makes a baker throw", () => {
    const node = oneBaker();
    node.grow(1, "a");
    const certificate = node.quorum(node.ballot("preendorse", 1, "b"));
    const [endorsable, { head }] = [{ payload: "b", certificate }, node.machine.status];
    const messages = [
      { ...node.proposal(2, 2, "b"), preendorsements: certificate },
      { ...node.vote(0, "endorse", 1, "b"), preendorsements: certificate },
      { kind: "preendorsements", endorsable },
      { kind: "pull", fitness: { level: 1, endorsableRound: 0, headRound: 0 } },
      node.reply({ base: head, blocks: [node.block(1, "b")], endorsable }),
    ].flatMap((message) => [...damaged(message)]);
    expect(messages.length).toBeGreaterThan(1000);
    const { saved } = node;
    for (const message of messages) {
      node.saved = saved;
      node.start();
      expect(() => [node.hear(message), node.tick(4000)]).not.toThrow();
    }
  });

  test.for([
    [{ phaseMs: () => 0 }, "round 1's lasts 0 ms"],
    [{ pullEveryMs: 0 }, "pullEveryMs is 0"],
    [{ genesisMs: Number.NaN }, "genesisMs is NaN"],
    [{ committeeLag: 0 }, "committeeLag is 0"],
    [{ committee: () => [0, 0, 9] }, "must be distinct seats below 4"],
    [{ printed: "nothing" }, "it has swap-resets-level"],
  ])("options are refused with their cause: %j", ([options, cause]) => {
    expect(() => oneBaker(0, options)).toThrow(cause);
  });

  test("a newer saved state is refused", () => {
    const node = oneBaker(0);
    node.saved.version++;
    expect(() => node.start()).toThrow("the saved state has format 2");
  });
});

test("a committee is chosen by the payloads up to k levels before it", () => {
  const known = [];
  function committee(level, decided) {
    known[level] = [1, 2, 3].map(decided).join("");
    return [0, 1, 2, 3];
  }
  const node = oneBaker(3, { committee, committeeLag: 2 });
  for (const payload of "abc") node.grow(1, payload);
  expect(known.slice(1)).toEqual(["", "", "a", "ab"]);
});
