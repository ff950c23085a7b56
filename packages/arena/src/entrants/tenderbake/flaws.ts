// The scenarios that fail with a rule as the paper prints it.
import { type Signature, send } from "@quorate/protocols/kit";
import type { Message, Proposal } from "@quorate/protocols/tenderbake";
import type { Lie, Packet, Scenario } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import { flood, rival, vote } from "./lies.ts";
import { locksAlone, lossy, silentFrom, slowly } from "./script.ts";

/** Node 3 alone decides level 1 in round 1, and node 0 alone decides level 2. Then 0 is cut off. */
function splitsHeads({ from, to, sentAtMs }: Packet<Message>, type: string): boolean {
  if (sentAtMs < 3000) return type !== "endorse" || to === 3;
  if (sentAtMs < 11_000) return from !== 3 && to !== 3;
  return sentAtMs === 11_000 ? to === 0 && from !== 3 : from !== 0 && to !== 0;
}

/** Proposes level 2 to node 3 with other endorsers of level 1 than to the rest, then falls silent. */
const headerTwins: Lie<Message> = (means) => {
  const endorsers: Signature[] = [];
  const inner = twisted(means, means.correct(), (message, to, nowMs) => {
    if (nowMs >= 6000) return [];
    if (message.kind !== "propose" || !message.parentCertificate) return [send(to, message)];
    const signatures = to === 3 ? endorsers.slice(0, 3) : endorsers.slice(1, 4);
    return [
      send(to, { ...message, parentCertificate: { ...message.parentCertificate, signatures } }),
    ];
  });
  return {
    buffered: 0,
    handle(input, nowMs) {
      const message = input.kind === "message" ? input.message : undefined;
      if (message?.kind === "vote" && message.subject.type === "endorse") {
        endorsers.push({ signer: message.signer, signature: message.signature });
      }
      return inner.handle(input, nowMs);
    },
  };
};

/** Proposes afresh to all but the next proposer, and preendorses so that only node 0 locks. */
const hidesItsProposal: Lie<Message> = (means) => {
  let fresh: Proposal | undefined;
  return twisted(means, means.correct(), (message, to) => {
    if (message.kind !== "propose" || to === 3) return [];
    fresh ??= rival(means.seat, message);
    const votes = to === 0 ? [vote(means.seat, fresh.subject, "preendorse")] : [];
    return [fresh, ...votes].map((it) => send(to, it));
  });
};

export const FLAWS: Readonly<Record<string, Scenario<Message>>> = {
  "head-swap": {
    about:
      "two locked bakers pull their head's value as decided in an earlier round; none is faulty",
    flaw: { rule: "swap-resets-level", breaks: "agreement" },
    stage: () => {
      const baking = { pullEveryMs: 11_500, checksInvariants: false };
      return lossy(slowly({ stableAtMs: 22_000, baking }), splitsHeads);
    },
  },
  flood: {
    about: "a proposer sends many proposals and votes for rounds 1 to 1,000",
    flaw: { rule: "buffer-is-a-set", breaks: "buffer-bound" },
    stage: () => ({
      conditions: slowly({ delayMs: [50, 50], faulty: { 0: "flood" } }),
      scripts: { 0: flood(1000, (ahead) => (ahead < 2 ? 20 : 1)) },
    }),
  },
  "mixed-tally": {
    about: "a slow proposer ends round 1 with round 2's endorsements in its buffer; none is faulty",
    flaw: { rule: "tally-of-all-rounds", breaks: "agreement" },
    stage: () => {
      const clocks = [{ node: 0, offsetMs: -5000, duringMs: [0, 10_000] as const }];
      return {
        conditions: slowly({ stableAtMs: 10_000, baking: { clocks, checksInvariants: false } }),
      };
    },
  },
  "header-twins": {
    about: "a proposer's two blocks differ only in who endorsed their parent",
    flaw: { rule: "whole-header-hashed", breaks: "progress" },
    stage: () => ({
      conditions: slowly({
        heights: 3,
        faulty: { 1: "equivocation" },
        baking: { pullEveryMs: 5000 },
      }),
      scripts: { 1: headerTwins },
    }),
  },
  "unseen-payload": {
    about: "a hidden lock is on a payload that the second correct proposer never received",
    flaw: { rule: "certificate-without-payload", breaks: "f+2-rounds" },
    stage: () => ({
      ...lossy(
        slowly({ stableAtMs: 3000, faulty: { 2: "silence" } }),
        (packet, type) => packet.to !== 3 && locksAlone(0, packet, type),
      ),
      scripts: { 2: silentFrom(3000) },
    }),
  },
  "unseen-proposal": {
    about:
      "a faulty proposer has one baker lock on a proposal that it hides from the next proposer",
    flaw: { rule: "vote-needs-proposal", breaks: "f+2-rounds" },
    stage: () => ({
      ...lossy(
        slowly({ stableAtMs: 3000, delayMs: [50, 50], faulty: { 2: "selective-release" } }),
        (packet, type) => locksAlone(3, packet, type),
      ),
      scripts: { 2: hidesItsProposal },
    }),
  },
  "level-boundary": {
    about: "level 2's first proposal reaches a slightly slow baker before it has ended level 1",
    flaw: { rule: "next-level-dropped", breaks: "progress" },
    stage: () => {
      const clocks = [
        { node: 1, offsetMs: 150 },
        { node: 2, offsetMs: -150 },
      ];
      const conditions = slowly({ heights: 2, faulty: { 3: "silence" }, baking: { clocks } });
      // By lemma 9 each level takes one round, and the slow clock sees the second end at 6,150 ms.
      return { conditions, deadlineMs: 6151 };
    },
  },
};
