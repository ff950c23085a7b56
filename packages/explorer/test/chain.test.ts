import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { isFull, widen } from "../src/browser/chain/evidence-scan.ts";
import { intervalsOf, RECENT_BLOCKS, recentBlocks } from "../src/browser/chain/recent-blocks.ts";
import { Rounds } from "../src/browser/chain/rounds.ts";

function meta(height, chain = "a") {
  const time = new Date(height === 1 ? 0 : 1e12 + height * 500).toISOString();
  const last_block_id = { hash: height === 1 ? "" : `${chain}${height - 1}` };
  const header = { height: String(height), time, last_block_id };
  return { block_id: { hash: `${chain}${height}` }, header, num_txs: String(height) };
}

const falling = (high, low, chain) =>
  Array.from({ length: high - low + 1 }, (_, at) => meta(high - at, chain));

describe("the recent blocks", () => {
  async function refresh(known, earliest, latest, chain) {
    const asked = [];
    const blocks = await recentBlocks(known, { earliest, latest }, async (height) => {
      asked.push(height);
      return falling(height, Math.max(height - 19, earliest), chain);
    });
    return { blocks, asked };
  }

  test("take one call when the page has kept up, and never grow", async () => {
    const { blocks, asked } = await refresh(falling(100, 41), 1, 103);
    expect(asked).toEqual([103]);
    expect(blocks).toEqual(falling(103, 104 - RECENT_BLOCKS));
  });

  test("take three calls, however far the page fell behind", async () => {
    const { blocks, asked } = await refresh(falling(100, 41), 1, 1_000_000);
    expect(asked).toHaveLength(3);
    expect(blocks).toEqual(falling(1_000_000, 999_941));
  });

  test("end at the earliest block, and are none before the first", async () => {
    expect((await refresh([], 95, 100)).blocks).toEqual(falling(100, 95));
    expect(await refresh([], 0, 0)).toEqual({ blocks: [], asked: [] });
  });

  test("forget the blocks of a chain that was replaced", async () => {
    expect((await refresh(falling(30, 1), 1, 32, "b")).blocks).toEqual(falling(32, 1, "b"));
  });

  test("leave the time since the genesis out of the block times", () => {
    expect(intervalsOf(falling(4, 1))).toEqual([
      { height: 3, seconds: 0.5, txs: 3 },
      { height: 4, seconds: 0.5, txs: 4 },
    ]);
  });
});

describe("the rounds", () => {
  const vote = (height, round, type, validator, hash) => ({
    height: String(height),
    round,
    type,
    validator_address: validator.repeat(40),
    block_id: { hash: hash.repeat(64) },
  });
  const voteText = (index, validator, hash) =>
    `Vote{${index}:${validator.repeat(12)} 7/00/SIGNED_MSG_TYPE_PREVOTE(Prevote) ${hash.repeat(12)} ${"5".repeat(12)} 000000000000 @ 2024-01-01T00:00:00Z}`;

  test("join a late snapshot with the events that overtook it", () => {
    const rounds = new Rounds();
    rounds.enter(7, 0, "RoundStepPrecommit");
    rounds.addVote(vote(7, 0, 1, "A", "E"));
    rounds.addVote(vote(7, 0, 2, "A", ""));
    const prevotes = [voteText(0, "A", "E"), voteText(1, "B", "0"), "nil-Vote"];
    rounds.addSnapshot({
      "height/round/step": "7/0/4",
      proposer: { address: "AA" },
      height_vote_set: [
        { round: 0, prevotes, precommits: ["nil-Vote"] },
        { round: 1, prevotes: ["nil-Vote"], precommits: null },
      ],
    });
    expect(rounds.position).toEqual({ height: 7, round: 0, step: "Precommit" });
    expect(rounds.list).toEqual([
      {
        height: 7,
        round: 0,
        proposer: "AA",
        prevotes: new Map([
          ["A".repeat(12), "E".repeat(12)],
          ["B".repeat(12), ""],
        ]),
        precommits: new Map([["A".repeat(12), ""]]),
      },
    ]);
  });

  test("are only the newest five", () => {
    const rounds = new Rounds();
    for (let height = 1; height <= 1000; height++) rounds.addVote(vote(height, 0, 1, "A", "E"));
    rounds.addVote(vote(999, 1, 1, "A", "E"));
    rounds.addVote(vote(3, 0, 2, "A", "E"));
    const kept = rounds.list.map(({ height, round }) => `${height}/${round}`);
    expect(kept).toEqual(["1000/0", "999/1", "999/0", "998/0", "997/0"]);
  });
});

describe("the scan for evidence", () => {
  const NONE = createHash("sha256").digest("hex").toUpperCase();

  async function scanFrom(start, range, hasEvidence) {
    const read = async (top) =>
      falling(top, Math.max(top - 19, 1)).map(({ header }) => ({
        header: { ...header, evidence_hash: hasEvidence(Number(header.height)) ? "AB" : NONE },
      }));
    let scan = { low: start + 1, high: start, heights: [] };
    for (let step = 0; step < 10; step++) scan = await widen(scan, range, read);
    return scan;
  }

  test("finds each block once, in both directions and at the edges of its steps", async () => {
    const heights = [1505, 1201, 1200, 1001, 1000, 801, 800, 7];
    const hasEvidence = (height) => [1506, ...heights, 6].includes(height);
    const scan = await scanFrom(1000, { floor: 7, ceiling: 1505 }, hasEvidence);
    expect(scan).toEqual({ low: 7, high: 1505, heights });
  });

  test("keeps the newest 500, and claims no block that it let go", async () => {
    const scan = await scanFrom(1000, { floor: 1, ceiling: 2000 }, () => true);
    expect([scan.low, scan.high, scan.heights.length]).toEqual([1501, 2000, 500]);
    expect(isFull(scan)).toBe(true);
  });
});
