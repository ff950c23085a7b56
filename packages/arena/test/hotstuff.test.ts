import { send, sign } from "@quorate/protocols/kit";
import { expect, test } from "vitest";
import { A, B, C, Z } from "../src/entrants/epoch-kit/script.ts";
import { twisted } from "../src/lies/common.ts";
import {
  calm,
  forksOnlyByRelease,
  observe,
  staysOneVoteShort,
  withstandsItsPeers,
} from "./support/epochs.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("hotstuff");
withstandsItsPeers("hotstuff", 3);

const slotsOf = (run) => run.outputs.get(A).map(({ slot }) => slot);

/** Z sends one Start to these nodes, and nothing else. */
function startingOnly(epoch, nodes) {
  return ({ seat }) => {
    const start = { kind: "start", ...sign(seat, { type: "start", epoch, confirmed: 0 }) };
    return { handle: ({ kind }) => (kind === "start" ? nodes.map((to) => send(to, start)) : []) };
  };
}

test.for([1, 7])("a block takes four messages of %i ms, whatever Δ is", async (delayMs) => {
  const run = await observe("hotstuff", { ...calm(), route: () => delayMs });
  expect(new Set(run.finalityMs)).toEqual(new Set([4 * delayMs]));
  expect(run.endedAtMs).toBe((5 * 5 - 1) * delayMs);
});

test.for([4, 16])("%i correct nodes relay nothing, and tell only the leader a QC", async (n) => {
  const run = await observe("hotstuff", calm({ validators: n, delayMs: [100, 100] }));
  expect(run.messages).toBe(5 * (n - 1) * (1 + 4 * n));
  expect(run.ofKind("start").filter(({ message }) => message.highest)).toHaveLength(5 * (n - 1));
});

test.for(["two-stages", "votes-after-start"])("in %s, a hidden lock stops every block", (name) =>
  staysOneVoteShort("hotstuff", name),
);

test("4Δ is enough if all enter within Δ, even when the timeout beats the last votes", async () => {
  const staging = {
    ...calm({ stableAtMs: 400, faulty: { [Z]: "scripted" } }),
    scripts: { [Z]: startingOnly(2, [A, B]) },
    // Epoch 1 fails. A and B enter epoch 2 at 401 ms, and its leader C at 500 ms.
    route({ to, message }) {
      if (message.kind === "proposal" && message.block.slot === 1) return 450;
      return message.kind === "start" && to !== C ? 1 : 100;
    },
  };
  const run = await observe("hotstuff", staging, "timeout");
  const timeout = run.ofKind("start").find(({ message }) => message.subject.epoch === 3);
  expect(timeout.sentAtMs).toBe(801);
  expect(slotsOf(run)[0]).toBe(2);
  expect(run.recoveredAtMs).toBe(900);
});

test("4Δ is too short if a Start is kept from some, who then enter 2Δ late", async () => {
  const staging = {
    ...calm({ stableAtMs: 400, faulty: { [Z]: "scripted" } }),
    scripts: { [Z]: startingOnly(4, [B]) },
    // C is late into epoch 3, and so sends its next Start only when it has heard A's and B's.
    route({ to, message, sentAtMs }) {
      const epoch = message.kind === "start" && message.subject.epoch;
      if (epoch === 3 && to === C) return 300;
      return sentAtMs < 400 || (epoch && to === B) ? 10 : 100;
    },
  };
  const confirmsEpoch4 = async (printed) => {
    const { ofKind } = await observe("hotstuff", staging, printed);
    return ofKind("start").some(({ message }) => message.subject.confirmed === 4);
  };
  expect(await confirmsEpoch4("timeout")).toBe(false);
  expect(await confirmsEpoch4(undefined)).toBe(true);
});

test("a node that Z keeps from every last-stage QC is sent one", async () => {
  const run = await observe("hotstuff", {
    ...calm({ faulty: { [Z]: "scripted" }, heights: 10 }),
    scripts: {
      [Z]: (means) =>
        twisted(means, means.correct(), (message, to) => (to === C ? [] : [send(to, message)])),
    },
    // Starts overtake the votes, so C gives up each epoch before it has voted.
    route: ({ to, message }) => (to === C && message.kind !== "start" ? 100 : 1),
  });
  expect(run.breach).toBeUndefined();
  expect(run.ofKind("certificate").map(({ to }) => to)).toContain(C);
});

test("the fork in released-lock needs the release", () => forksOnlyByRelease("hotstuff"));
