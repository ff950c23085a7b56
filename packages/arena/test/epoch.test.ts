import { createEpoch } from "@quorate/protocols/epoch";
import { GENESIS_QC, proposalOf } from "@quorate/protocols/epoch-kit";
import { expect, test } from "vitest";
import { Seats } from "../src/seats.ts";
import {
  calm,
  forksOnlyByRelease,
  observe,
  qcOf,
  staysOneVoteShort,
  withstandsItsPeers,
} from "./support/epochs.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("epoch");
withstandsItsPeers("epoch", 2);

test.for([4, 16])("with %i correct nodes a block takes 3Δ, and nothing is relayed", async (n) => {
  const run = await observe("epoch", calm({ validators: n, delayMs: [100, 100] }));
  expect(new Set(run.finalityMs)).toEqual(new Set([300]));
  expect(run.endedAtMs).toBe(5 * 300);
  expect(run.messages).toBe(5 * (n - 1) * (1 + 2 * n));
});

test("each correct leader confirms, and locks go only to the next leader", async () => {
  const run = await observe("epoch", calm({ faulty: { 3: "silence" } }));
  expect(run.outputs.get(0).map(({ slot }) => slot)).toEqual([1, 2, 4, 5, 6]);
  const reports = run.ofKind("certificate");
  expect(reports.length).toBeGreaterThan(0);
  for (const { to, sentAtMs } of reports) expect(to).toBe((Math.floor(sentAtMs / 300) + 2) % 4);
});

test("compared with the highest QC seen, one node refuses every block for ever", () =>
  staysOneVoteShort("epoch", "highest-seen"));

test("the fork in released-lock needs the release", () => forksOnlyByRelease("epoch"));

test("even as printed, a child of the lock with a higher QC does not release it", () => {
  const [own, ...others] = new Seats(4, () => 0).all;
  const machine = createEpoch(own, { deltaMs: 100, printed: "release" });
  const hear = (message) => machine.handle({ kind: "message", from: 3, message }, 0);
  const stagesVotedAt = (...ticks) =>
    ticks
      .flatMap((tick) => machine.handle({ kind: "timer", name: String(tick) }, tick * 100))
      .flatMap(({ message }) => (message?.kind === "vote" ? [message.subject.stage] : []));
  const first = proposalOf(others[0], 1, GENESIS_QC);
  const qcAt = (stage) => qcOf(others, { type: "vote", epoch: 1, stage, block: first.block.id });
  hear(first);
  hear({ kind: "certificate", qc: qcAt(1) });
  expect(stagesVotedAt(0, 1, 2)).toEqual([1, 2]);
  hear(proposalOf(others[1], 2, qcAt(2)));
  expect(stagesVotedAt(3, 4, 5)).toEqual([1]);
  hear(proposalOf(others[2], 3, GENESIS_QC));
  expect(stagesVotedAt(6, 7, 8)).toEqual([]);
});
