import { readdirSync } from "node:fs";
import { testKeys } from "@quorate/testkit";
import { expect, test } from "vitest";
import { refusal } from "./support/command.ts";
import {
  ACROSS_ROUNDS,
  asking,
  HEIGHT,
  SAME_ROUND,
  scriptedFork,
  scriptedGateway,
} from "./support/scripted-fork.ts";

test("two CometBFT nodes that went on apart are traced to the first differing height", async () => {
  const { chains, audit, hash } = scriptedFork(SAME_ROUND);
  const one = await scriptedGateway(chains[0].addBlocks(40));
  const other = await scriptedGateway(chains[1].addBlocks(25));
  const { code, stdout, stderr } = await audit(...asking(one, other));
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toContain(`Fork of "test-chain" at height ${HEIGHT}\n  validators hash  ${hash}`);
  expect(stdout).toContain("Proven guilty: 2 validators, with 20 of 40 voting power (50.0%)");
  expect(stdout).toContain("Unjustified: nobody");
  expect(other.calls.filter(({ method }) => method === "commit").length).toBeLessThan(8);
});

test("a halt above the first differing height gives way to that height", async () => {
  const { chains, fork, verdict } = scriptedFork(SAME_ROUND);
  const commits = chains.map((chain) => chain.addBlock().commit);
  const halted = await scriptedGateway(chains[0], {
    fork: { ...fork, height: HEIGHT + 1, commits },
  });
  const other = await scriptedGateway(chains[1], { fork: null });
  expect(await verdict(...asking(halted, other))).toMatchObject({ height: HEIGHT, proven: [2, 3] });
});

test("an earlier proof with one more gateway clears the validator that now answers", async () => {
  const { chains, fork, polka, verdict, audit } = scriptedFork(ACROSS_ROUNDS);
  const forged = { ...polka(1, 2, [1, 2, 3]), round: 1 };
  const polkas = [forged, polka(1, 3, [0, 2, 3])];
  const halted = await scriptedGateway(chains[0], { fork, polkas });
  const plain = await scriptedGateway(chains[1]);
  const first = await verdict(...asking(halted, plain), "--deadline", "3s");
  expect(first).toMatchObject({ proven: [], unjustified: [0, 2, 3], unjustifiedPower: "30" });
  expect(first.gateways).toMatchObject([
    { url: halted.url, answered: true, supplied: true },
    { url: plain.url, answered: false, failure: expect.stringContaining("Method not found") },
  ]);
  expect(first.stderr).toMatch(`ignored from ${halted.url}: the justification of round 1`);

  const late = await scriptedGateway(chains[0], { fork, polkas: [polka(1, 2, [1, 2, 3])] });
  expect(await audit(...asking(late))).toEqual(refusal(/fork-proof.json exists.*--proof/));
  const second = await audit("--proof", "fork-proof.json", ...asking(late), "--deadline", "3s");
  expect(second.stdout).toContain(`${late.url} answered, with justifications`);
  expect(second.stdout).toMatch(/from round 1\.\nThis is not proof/);
  expect((await verdict("verify", "fork-proof.json")).unjustified).toEqual([2, 3]);
});

test("an empty answer is asked for again, and a proven third ends the wait", async () => {
  const { chains, fork, polka, verdict } = scriptedFork(ACROSS_ROUNDS);
  const cutOff = await scriptedGateway(chains[0], { fork });
  const silent = await scriptedGateway(chains[1], { fork });
  const [answer, serve] = [cutOff.intercept, silent.intercept];
  silent.intercept = (call, response) => call.method === "justifications" || serve(call, response);
  cutOff.intercept = (call, response) => {
    if (cutOff.calls.filter(({ method }) => method === "justifications").length > 2) {
      cutOff.polkas = [polka(0, 1, [0, 2, 3]), polka(1, 1, [1, 2, 3])];
    }
    return answer(call, response);
  };
  const report = await verdict(...asking(cutOff, silent), "--deadline", "1h");
  expect(report).toMatchObject({ proven: [2, 3], unjustified: [], stderr: "" });
  expect(report.gateways).toMatchObject([{ answered: true }, { answered: false }]);
});

test("a dead gateway, a forged halt and an unsigned branch are left out", async () => {
  const { chains, fork, verdict } = scriptedFork(SAME_ROUND);
  const unsigned = scriptedFork([SAME_ROUND[0], { round: 0, signers: [3] }], { height: 2 });
  const forged = await scriptedGateway(unsigned.chains[1], { fork: { ...fork, height: 1 } });
  const [one, other] = await Promise.all(chains.map((chain) => scriptedGateway(chain)));
  const dead = await scriptedGateway(chains[0]);
  await dead.stop();
  const report = await verdict(...asking(dead, forged, one, other));
  expect(report).toMatchObject({ height: HEIGHT, proven: [2, 3] });
  expect(report.stderr).toContain(`${dead.url} gave no result for status`);
  expect(report.stderr).toContain(`${forged.url} gave no usable fork: the first commit`);
  expect(report.stderr).toContain(`${forged.url} gave no usable commit for height 2`);
});

test("a fork of a gateway's own keys is disputed, and a pin settles the dispute", async () => {
  const { chains, fork, hash, audit, verdict, folder } = scriptedFork(SAME_ROUND);
  const own = scriptedFork(SAME_ROUND, { height: 1, keys: testKeys(8).slice(4) });
  const liar = await scriptedGateway(own.chains[0], { fork: own.fork });
  const halted = await scriptedGateway(chains[0], { fork });
  expect(await audit(...asking(liar, halted))).toEqual(
    refusal(/disagree on who votes at height 1/),
  );
  expect(readdirSync(folder)).toEqual([]);
  const pinned = await verdict(...asking(liar, halted), "--validators-hash", hash);
  expect(pinned).toMatchObject({ height: HEIGHT, proven: [2, 3] });
});

test("one block that two nodes committed in different rounds is no fork", async () => {
  const { chains, audit, folder } = scriptedFork(SAME_ROUND);
  const later = scriptedFork([{ round: 2, signers: [1, 2, 3] }, SAME_ROUND[1]]).chains[0];
  const gateways = [await scriptedGateway(chains[0]), await scriptedGateway(later)];
  expect(await audit(...asking(...gateways))).toEqual(refusal(/found no fork/));
  expect(readdirSync(folder)).toEqual([]);
});

test("malformed and oversized answers spoil no other justification", async () => {
  const { chains, fork, polka, verdict } = scriptedFork(ACROSS_ROUNDS);
  const [valid, other] = [polka(0, 1, [0, 2, 3]), polka(1, 2, [1, 2, 3])];
  const mixed = await scriptedGateway(chains[0], {
    fork,
    polkas: [{ ...other, height: -1 }, other],
  });
  const long = await scriptedGateway(chains[0], { fork, polkas: Array(101).fill(valid) });
  const report = await verdict(...asking(mixed, long), "--deadline", "3s");
  expect(report.unjustified).toEqual([2, 3]);
  expect(report.gateways).toMatchObject([
    { answered: true, rejected: [expect.stringMatching(/^justifications\[0\].height/)] },
    { answered: false, failure: expect.stringContaining("at most 100 items") },
  ]);
});
