import { utf8 } from "@quorate/crypto";
import { EvidenceList } from "@quorate/proto/types";
import { createMemoryDisk } from "@quorate/storage";
import { TestChain, testKeys } from "@quorate/testkit";
import { BATCH_BYTES } from "@quorate/transport";
import { DEFAULT_PARAMS, type Evidence, evidenceListBytes } from "@quorate/types";
import { describe, expect, test } from "vitest";
import { doubleVote, evidenceOf, listOf, startSite } from "./site.ts";

const chain = new TestChain().addBlocks(3);
const real = evidenceOf(chain);
const [a, b] = doubleVote(chain);
const encoded = (list?: EvidenceList) => list && EvidenceList.encode(list).finish();

describe("a report", () => {
  test("gives the same evidence at every site, dated by the offence's block", async () => {
    const [first, second] = doubleVote(chain, { height: 2, extension: utf8("extra") });
    const [one, other] = [await startSite(chain), await startSite(chain)];
    await one.report([first, second]);
    await other.report([{ ...second, validatorIndex: 99 }, first]);
    const expected = evidenceOf(chain, { height: 2 });
    expect(expected.timestamp).toBe(chain.at(2).header.time);
    expect(one.offers).toEqual([listOf(), listOf(expected)]);
    expect(encoded(other.offers.at(-1))).toEqual(encoded(one.offers.at(-1)));
    expect(one.published).toEqual([listOf(expected)]);
  });

  test.each([
    ["votes for one block", [a, a], "same block"],
    ["votes of two rounds", [a, doubleVote(chain, { round: 1 })[1]], "differ"],
    ["a wrong signature", [a, { ...b, signature: a.signature }], "wrong signature"],
    ["a stranger", [{ ...a, validatorAddress: new Uint8Array(20) }, b], "no validator"],
    ["one vote", [a], "missing"],
  ])("of %s is invalid", async (_, votes, why) => {
    const site = await startSite(chain);
    const error = { code: "invalid", message: expect.stringContaining(why) };
    await expect(site.report(votes)).rejects.toMatchObject(error);
    expect(site.offers).toEqual([listOf()]);
  });

  test("is unavailable until its block is committed", async () => {
    const site = await startSite();
    const votes = doubleVote(site.chain, { height: 4 });
    await expect(site.report(votes)).rejects.toMatchObject({ code: "unavailable" });
    site.chain.addBlock();
    await site.report(votes);
    expect(site.pool.stats().pending).toBe(1);
  });

  test("is not blamed for a replica's faulty answer", async () => {
    const site = await startSite(chain);
    site.replica.calls.validators = () => ({ validators: undefined });
    await expect(site.report([a, b])).rejects.toMatchObject({ code: "unavailable" });
  });

  test("fails, and offers nothing, until the evidence is on disk", async () => {
    const memory = createMemoryDisk("/memory");
    const store = await memory.openStore("data/evidence", 1);
    const site = await startSite(chain, { disk: { ...memory, openStore: async () => store } });
    const write = store.write;
    store.write = () => Promise.reject(new Error("the disk is full"));
    await expect(site.report([a, b])).rejects.toMatchObject({ code: "internal" });
    expect(site.offers).toEqual([listOf()]);
    store.write = write;
    await site.report([a, b]);
    expect(site.offers.at(-1)).toEqual(listOf(real));
  });

  test("adds nothing to an offence that is held, even at the same moment", async () => {
    const site = await startSite(chain);
    await Promise.all([
      site.report([a, b]),
      site.report(doubleVote(chain, { blocks: ["x", "z"] })),
    ]);
    expect(site.published).toEqual([listOf(real)]);
  });

  test("is verified against the set of its height, which the offender has since left", async () => {
    const changed = new TestChain();
    changed.addBlock({ updates: [{ key: changed.keys[0], power: 0n }] });
    const site = await startSite(changed.addBlocks(4));
    await site.report(doubleVote(changed, { height: 2 }));
    expect(changed.at(5).validators.totalPower).toBe(30n);
    expect(site.offers.at(-1)?.evidence).toMatchObject([{ sum: { value: { totalPower: 40n } } }]);
  });
});

describe("a peer's evidence", () => {
  const withVotes = (change: object): Evidence => ({
    ...real,
    voteA: { ...real.voteA, ...change },
    voteB: { ...real.voteB, ...change },
  });

  test.each([
    ["a wrong signature", listOf(withVotes({ signature: new Uint8Array(64) })), "invalid"],
    ["another index", listOf(withVotes({ validatorIndex: 9 })), "invalid"],
    ["an extension", listOf(withVotes({ extensionSignature: new Uint8Array(64) })), "invalid"],
    ["swapped votes", listOf({ ...real, voteA: real.voteB, voteB: real.voteA }), "invalid"],
    ["a wrong time", listOf({ ...real, timestamp: real.timestamp + 1n }), "invalid"],
    ["a wrong power", listOf({ ...real, validatorPower: 11n }), "invalid"],
    ["no content", { evidence: [{ sum: undefined }] }, "invalid"],
    ["a future height", listOf(withVotes({ height: 4 })), "unreadable"],
  ])("with %s is dropped, and does not keep the real piece out", async (_, list, outcome) => {
    const site = await startSite(chain);
    await site.receive({ evidence: [...list.evidence, ...listOf(real).evidence] });
    expect(site.pool.stats().outcomes).toEqual({ [outcome]: 1, added: 1 });
    expect(site.published).toEqual([listOf(real)]);
  });

  test("costs no read when its offence is held", async () => {
    const site = await startSite(chain);
    await site.receive(listOf(real));
    const { metasRead } = site.replica.state;
    await site.receive(listOf(real, evidenceOf(chain, { blocks: ["x", "z"] })));
    expect(site.replica.state.metasRead).toBe(metasRead);
    expect(site.pool.stats().outcomes).toEqual({ added: 1, known: 2 });
  });

  test("in a flood is bounded and paced, and delays no report", async () => {
    const site = await startSite(chain);
    const forged = Array.from({ length: 1500 }, (_, round) => withVotes({ round: round + 1 }));
    await site.receive(listOf(...forged));
    expect(site.pool.stats().outcomes).toEqual({ overflow: 476, invalid: 6 });
    await site.receive(listOf(...forged.slice(1400)));
    expect(site.pool.stats().outcomes.overflow).toBe(476 + 94);
    await site.report([a, b]);
    expect(site.offers.at(-1)).toEqual(listOf(real));
    await site.stop();
    expect(site.clock.pendingTimers).toBe(0);
  });
});

describe("bounds", () => {
  test("one offender's share is limited", async () => {
    const site = await startSite(chain);
    for (let round = 0; round < 32; round++) await site.report(doubleVote(chain, { round }));
    const oneMore = site.report(doubleVote(chain, { round: 32 }));
    await expect(oneMore).rejects.toMatchObject({ code: "exhausted" });
    await site.report(doubleVote(chain, { key: chain.keys[1] }));
    expect(site.pool.stats().pending).toBe(33);
  });

  test("a full pool makes room for a new offender, and fits one message", async () => {
    const keys = testKeys(33);
    const large = new TestChain({ keys }).addBlocks(1);
    const site = await startSite(large);
    for (const key of keys.slice(1)) {
      const pieces = Array.from({ length: 32 }, (_, round) => evidenceOf(large, { key, round }));
      await site.receive(listOf(...pieces));
    }
    expect(site.pool.stats().pending).toBe(1024);
    await site.report(doubleVote(large));
    const offered = site.offers.at(-1);
    expect(offered?.evidence).toHaveLength(1024);
    expect(offered?.evidence).toContainEqual(listOf(evidenceOf(large)).evidence[0]);
    expect(encoded(offered)?.length).toBeLessThan(BATCH_BYTES);
  });

  test("an offer holds the oldest pieces that a block has room for", async () => {
    const evidence = { ...DEFAULT_PARAMS.evidence, maxBytes: 2.5 * evidenceListBytes([real]) };
    const tight = new TestChain({ params: { ...DEFAULT_PARAMS, evidence } }).addBlocks(10);
    const site = await startSite(tight);
    const [newest, oldest, middle] = [10, 2, 9].map((height) => evidenceOf(tight, { height }));
    await site.receive(listOf(newest, oldest, middle));
    expect(site.offers.at(-1)).toEqual(listOf(oldest, middle));
  });
});
