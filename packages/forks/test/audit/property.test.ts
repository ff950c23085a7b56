import { audit, collectJustifications } from "@quorate/forks/audit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { playHeight } from "./history.ts";
import { holding } from "./stage.ts";

const numRuns = Number(process.env.AUDIT_RUNS ?? 120);

test("the accused hold over a third, and include no correct validator that answered", async () => {
  const kinds = new Set();
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat())), async (choices) => {
    const pick = (count) => choices.next().value % count;
    const { fork, faulty, correct, polkas, named, validators } = playHeight(pick);
    fc.pre(fork !== undefined);
    const rarity = 1 + pick(12);
    const volunteered = polkas.filter(() => pick(rarity) === 0);

    const judge = async (answering, known) => {
      const sources = [async () => volunteered, ...answering.map(({ seen }) => holding(...seen))];
      const collected = await collectJustifications(fork, sources, { known });
      const verdict = audit(fork, collected.polkas);
      const { proven, unjustified } = named(verdict);
      const accused = [...proven, ...unjustified];
      expect(faulty).toEqual(expect.arrayContaining(proven));
      expect(answering.filter(({ index }) => accused.includes(index))).toEqual([]);
      expect(new Set(accused).size).toBe(accused.length);
      const power = accused.reduce((sum, index) => sum + validators.validators[index].power, 0n);
      expect(verdict.provenPower + verdict.unjustifiedPower).toBe(power);
      expect(power * 3n).toBeGreaterThan(validators.totalPower);
      kinds.add(verdict.unjustified[0]?.votes.map(({ type }) => type).join() ?? "proven");
      if (accused.some((index) => !faulty.includes(index))) kinds.add("a correct suspect");
      return collected.polkas;
    };
    const someAnswer = correct.filter(() => pick(2) === 0);
    await judge(correct, await judge(someAnswer, []));
  });
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(kinds).toEqual(new Set(["proven", "precommit", "precommit,prevote", "a correct suspect"]));
}, 600_000);
