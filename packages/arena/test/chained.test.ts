import { Chained, Notary, ROOT, ROOT_POLC, targetOf, timeoutAt } from "@quorate/protocols/chained";
import { sign } from "@quorate/protocols/kit";
import { describe, expect, test } from "vitest";
import { PROTOCOLS, play } from "../src/index.ts";
import { Seats } from "../src/seats.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("chained");

const chained = PROTOCOLS.get("chained");
const run = (scenario, printed, changes = {}) =>
  play(chained, () => ({ ...chained.scenarios[scenario].stage(), ...changes }), 1, printed);

describe("the printed rules", () => {
  test.for([
    ["precommit-across-forks", "revert"],
    ["forgotten-precommit", "fork-check"],
  ])("%s forks under all of Table I, but not under %s alone", async ([scenario, otherRule]) => {
    expect((await run(scenario, "table-1")).breach?.property).toBe("agreement");
    expect((await run(scenario, otherRule)).breach).toBeUndefined();
  });

  test.for([
    ["hidden-lock", "no-gossip"],
    ["prevotes-on-two-forks", "precommit-only"],
  ])("%s is a stall, not a delay", async ([scenario, rule]) => {
    const { breach, heights } = await run(scenario, rule, { deadlineMs: 120_000 });
    expect(breach?.property).toBe("progress");
    expect(heights).toBe((await run(scenario, rule)).heights);
  });

  test("local timers recover from a partition too, though late", async () => {
    const late = await run("long-partition", "local-timers", { deadlineMs: 600_000 });
    expect(late.breach).toBeUndefined();
    expect(late.recoveredAtMs).toBeGreaterThan(
      (await run("long-partition")).recoveredAtMs + 10_000,
    );
  });
});

/** One replica, and the keys of all four. */
function bench(index = 0) {
  const seats = new Seats(4, () => 0).all;
  const notaries = seats.map((seat) => new Notary(seat));
  const replica = new Chained(seats[index], 100);
  const started = replica.handle({ kind: "start" }, 0);
  const tell = (message) => replica.handle({ kind: "message", from: 1, message }, 0);
  return {
    seats,
    notaries,
    replica,
    started,
    tell,
    offer: (block) => tell({ kind: "proposal", block }),
    make: (parent, height, lockQC = ROOT_POLC) =>
      notaries[height % 4].block(parent.id, height, lockQC),
    polcOf: (block, flags = [true, true, true]) => ({
      ...targetOf(block),
      ballots: flags.map((flag, at) => notaries[at + 1].ballot(targetOf(block), flag)),
    }),
  };
}

const committed = (effects) => effects.flatMap(({ entries }) => entries ?? []);
const sent = (effects, kind) =>
  effects.flatMap(({ message }) => (message?.kind === kind ? [message] : []));

describe("a replica", () => {
  test("commits block h on the lockQC of block h + 2", () => {
    const { offer, make, polcOf } = bench();
    const first = make(ROOT, 1);
    const second = make(first, 2, polcOf(first));
    expect(committed([...offer(first), ...offer(second)])).toEqual([]);
    expect(committed(offer(make(second, 3, polcOf(second))))).toEqual([first]);
  });

  test("commits across skipped heights, with ancestors, though the inner lockQC is mixed", () => {
    const { offer, tell, make, polcOf } = bench();
    const first = make(ROOT, 1);
    const second = make(first, 2);
    const fifth = make(second, 5, polcOf(second, [true, false, false]));
    for (const block of [first, second, fifth]) offer(block);
    expect(committed(tell({ kind: "polc", polc: polcOf(fifth) }))).toEqual([first, second]);
  });

  test("locks on two flags and a plain prevote, and commits only once that is upgraded", () => {
    const { offer, tell, make, polcOf } = bench();
    const first = make(ROOT, 1);
    const second = make(first, 2, polcOf(first));
    for (const block of [first, second]) offer(block);
    expect(committed(tell({ kind: "polc", polc: polcOf(second, [true, true, false]) }))).toEqual(
      [],
    );
    expect(sent(offer(make(first, 3, polcOf(first))), "vote")).toEqual([]);
    expect(committed(tell({ kind: "polc", polc: polcOf(second) }))).toEqual([first]);
  });

  test("as proposer, sends a mixed PoLC first and a proof of commit when it has one", () => {
    const { started, tell, notaries } = bench(1);
    const [{ block }] = sent(started, "proposal");
    const flagsAfter = (signer, flag) => {
      const ballot = notaries[signer].ballot(targetOf(block), flag);
      return sent(tell({ kind: "vote", block: block.id, ballot }), "polc").map(({ polc }) =>
        polc.ballots.map(({ precommits }) => precommits),
      );
    };
    expect([flagsAfter(0, false), flagsAfter(0, true), flagsAfter(1, true)]).toEqual([[], [], []]);
    expect(flagsAfter(2, true)).toEqual([[false, true, true]]);
    expect(flagsAfter(3, true)).toEqual([[true, true, true]]);
  });

  test("never adds up precommits for different blocks of one chain (Appendix E)", () => {
    const { offer, tell, make, polcOf } = bench();
    const first = make(ROOT, 1);
    const second = make(first, 2, polcOf(first));
    const third = make(second, 3, polcOf(second, [true, true, false]));
    const effects = [first, second, third].flatMap(offer);
    effects.push(...tell({ kind: "polc", polc: polcOf(third, [false, true, true]) }));
    const ballots = [...polcOf(second).ballots.slice(0, 2), polcOf(third).ballots[2]];
    effects.push(...tell({ kind: "polc", polc: { ...targetOf(second), ballots } }));
    expect(committed(effects)).toEqual([]);
  });

  test("refuses a block that does not extend its own lockQC", () => {
    const { offer, make, polcOf } = bench();
    const first = make(ROOT, 1);
    expect(sent(offer(first), "vote")).toHaveLength(1);
    expect(sent(offer(make(ROOT, 2, polcOf(first))), "vote")).toEqual([]);
  });

  test("pulls a missing parent, takes only what it asked for, and then votes", () => {
    const { offer, tell, make, polcOf } = bench();
    const first = make(ROOT, 1);
    tell({ kind: "blocks", newestFirst: [first] });
    const effects = offer(make(first, 2, polcOf(first)));
    expect(sent(effects, "vote")).toEqual([]);
    expect(sent(effects, "fetch")[0]).toMatchObject({ block: first.id });
    expect(sent(tell({ kind: "blocks", newestFirst: [first] }), "vote")).toHaveLength(1);
  });

  test("ignores forgeries", () => {
    const { offer, tell, make, polcOf, notaries, seats } = bench();
    const first = make(ROOT, 1);
    const polc = polcOf(first, [true, true, false]);
    const [one, two, three] = polc.ballots;
    const forged = [
      [one, two],
      [one, two, two],
      [one, two, { ...three, precommits: true }],
    ];
    const refused = new Notary({ ...seats[1], payload: () => "invalid" }).block(
      ROOT.id,
      1,
      ROOT_POLC,
    );
    const timeout = sign(seats[1], timeoutAt(1));
    const signatures = [1, 2, 3].map((signer) => ({ ...timeout, signer }));
    expect([
      ...forged.flatMap((ballots) => tell({ kind: "polc", polc: { ...polc, ballots } })),
      ...[
        refused,
        { ...first, payload: "other" },
        notaries[2].block(ROOT.id, 1, ROOT_POLC),
      ].flatMap(offer),
      ...signatures.flatMap((each) => tell({ kind: "timeout", timeout: each })),
      ...tell({ kind: "skip", timeouts: { subject: timeoutAt(1), signatures } }),
    ]).toEqual([]);
    expect(sent(offer(first), "vote")).toHaveLength(1);
  });

  test("holds one proposal of a flood for future heights", () => {
    const { offer, make, replica } = bench();
    for (let count = 0; count < 500; count++) offer(make(ROOT, 3 + 4 * (count % 100)));
    expect(replica.buffered).toBe(1);
  });
});
