import {
  epochMsOf,
  leaderOf,
  type Message,
  proposalOf,
  voteFor,
} from "@quorate/protocols/accountable-forking";
import { type Effect, GENESIS, send, sign, timer } from "@quorate/protocols/kit";
import { CALM } from "../../conditions.ts";
import type { Lie, Scenario, Staging } from "../../entrant.ts";

const HEALED_AT_MS = 10_000;

/** The correct nodes are split in two, and the faulty ones talk with both sides. */
function split(validators: number, side: number[], liars: number[]): Staging<Message> {
  const faulty = Object.fromEntries(liars.map((node) => [node, "equivocation"]));
  return {
    conditions: { ...CALM, validators, stableAtMs: HEALED_AT_MS, faulty },
    route({ from, to, sentAtMs }) {
      const isCut = !faulty[from] && !faulty[to] && side.includes(from) !== side.includes(to);
      // The backlog comes in the order in which it was sent, and within Δ.
      return isCut && sentAtMs < HEALED_AT_MS ? HEALED_AT_MS - sentAtMs + 10 : 10;
    },
  };
}

/** Waits until it leads twice running, and gives nodes 1 and 2 two blocks each within one Δ. */
const patientForker: Lie<Message> = ({ seat, conditions }) => {
  const epochMs = epochMsOf(conditions.delayMs[1]);
  const leads = (epoch: number): boolean => leaderOf(epoch, seat.size) === seat.index;
  let first = 100;
  while (leads(first - 1) || !leads(first) || !leads(first + 1)) first++;
  const tips = new Map<number, { block: string; height: number }>();

  function extend(to: number, epoch: number): Effect<Message>[] {
    const tip = tips.get(to) ?? { block: GENESIS.id, height: 0 };
    const proposal = proposalOf(seat, tip.block, epoch);
    const vote = sign(seat, voteFor(proposal.block, tip.height + 1));
    return [send(to, proposal), send(to, { kind: "vote", vote })];
  }

  return {
    buffered: 0,
    handle(input) {
      if (input.kind === "start") {
        return [timer(first * epochMs - 50, `${first}`), timer(first * epochMs, `${first + 1}`)];
      }
      if (input.kind === "timer") return [1, 2].flatMap((to) => extend(to, Number(input.name)));
      const { from, message } = input;
      if (message.kind === "vote" && message.vote.signer === from) {
        tips.set(from, message.vote.subject);
      }
      return [];
    },
  };
};

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "split-brain": {
    about: "one of three votes on both sides of a partition, so both finalize, and then it heals",
    flaw: { rule: "ignore-exposed", breaks: "progress" },
    stage: () => split(3, [1], [0]),
  },
  "three-of-seven": {
    about:
      "three of seven vote on both sides of a partition, and go on lying once they are exposed",
    stage: () => split(7, [3, 4], [0, 1, 2]),
  },
  "late-fork": {
    about: "a liar that has kept quiet forks a stable network: each can do so once, at any time",
    breaks: "settling",
    stage: () => ({
      conditions: { ...CALM, validators: 3, heights: 100, faulty: { 0: "equivocation" } },
      scripts: { 0: patientForker },
      route: ({ from, to }) => (from === 0 || to === 0 ? 10 : 90),
    }),
  },
  "half-faulty": {
    about: "two of four are silent, which leaves no majority",
    breaks: "progress",
    stage: () => ({ conditions: { ...CALM, faulty: { 0: "silence", 1: "silence" } } }),
  },
};
