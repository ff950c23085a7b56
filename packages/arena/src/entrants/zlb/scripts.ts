// Forks that are written out vote by vote. Node 0 proposes in round 0, and node 1 in round 1.
import { broadcast, type Effect, type Seat, send, timer } from "@quorate/protocols/kit";
import { type Block, type Claim, idOf, type Message, signClaim } from "@quorate/protocols/zlb";
import { CALM } from "../../conditions.ts";
import type { Lie, Staging } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import { FIRST_CHAIN as chain } from "./settings.ts";

const HEALED_AT_MS = 2000;

/** The blocks that a coalition has agreed on, each made when it is first needed. */
function plan(): (seat: Seat, name: string) => Block {
  const blocks = new Map<string, Block>();
  return (seat, name) => {
    const block = blocks.get(name) ?? {
      ...{ kind: "block", parent: chain, payload: seat.payload() },
      ...{ payments: [], proofs: [], late: [] },
    };
    blocks.set(name, block);
    return block;
  };
}

function claimOf(type: Claim["type"], round: number, value: Block | null): Claim {
  return { chain, topic: 1, type, round, block: value && idOf(value) };
}

/** The seat's votes of these types at height 1, after the proposal if it is the proposer. */
function backing(
  seat: Seat,
  round: number,
  value: Block | null,
  types: Claim["type"][],
): Message[] {
  const votes = types.map((type) => signClaim(seat, claimOf(type, round, value)));
  if (!value || seat.index !== round) return [{ kind: "votes", chain, votes }];
  const signed = signClaim(seat, { ...claimOf("proposal", round, value), proofRound: -1 });
  return [
    { kind: "proposals", chain, proposals: [{ signed, value }] },
    { kind: "votes", chain, votes },
  ];
}

function toEach(nodes: number[], messages: Message[]): Effect<Message>[] {
  return nodes.flatMap((node) => messages.map((message) => send(node, message)));
}

/** Four of ten commit with one side in round 0, and another block with the other in round 1. */
export function acrossRounds(doubleSigners: number): Staging<Message> {
  const [liars, first, second] = [
    [0, 1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ];
  const blockOf = plan();
  const script: Lie<Message> = ({ seat }) => ({
    buffered: 0,
    handle(input) {
      if (input.kind !== "start") return [];
      const signsTwice = seat.index < doubleSigners;
      return [
        ...toEach(first, backing(seat, 0, blockOf(seat, "A"), ["prevote", "precommit"])),
        ...toEach(second, signsTwice ? backing(seat, 0, null, ["precommit"]) : []),
        ...toEach(second, backing(seat, 1, blockOf(seat, "B"), ["prevote", "precommit"])),
      ];
    },
  });
  return {
    conditions: {
      ...CALM,
      validators: 14,
      candidates: 4,
      stableAtMs: HEALED_AT_MS,
      partitions: [{ fromMs: 0, toMs: HEALED_AT_MS, nodes: first }],
      synchronousLinks: liars.flatMap((liar) => first.map((node) => [liar, node] as const)),
      faulty: Object.fromEntries(liars.map((liar) => [liar, "amnesia"])),
    },
    scripts: Object.fromEntries(liars.map((liar) => [liar, script])),
  };
}

/** Shows everyone two prevotes at that time, and is otherwise correct. */
export function selfExposing(atMs: number): Lie<Message> {
  return ({ seat, correct }) => {
    const inner = correct();
    const votes = ["one", "another"].map((block) =>
      signClaim(seat, { ...claimOf("prevote", 0, null), block }),
    );
    return {
      buffered: 0,
      handle(input, nowMs) {
        if (input.kind === "start") return [timer(atMs, "expose"), ...inner.handle(input, nowMs)];
        const isDue = input.kind === "timer" && input.name === "expose";
        return isDue ? [broadcast({ kind: "votes", chain, votes })] : inner.handle(input, nowMs);
      },
    };
  };
}

/**
 * Node 2 precommits B, and then decides A on node 3's commit. The liars behave for some heights, so
 * that those are confirmed, and only then show their precommits for B.
 */
export function hiddenRival(): Staging<Message> {
  const blockOf = plan();
  const script: Lie<Message> = (means) => {
    const { seat } = means;
    const inner = twisted(means, means.correct(), (message, to) => [send(to, message)]);
    const isPastFirst = (message: Message): boolean =>
      (message.kind !== "votes" || message.votes[0]?.subject.topic !== 1) &&
      (message.kind !== "proposals" || message.proposals[0]?.signed.subject.topic !== 1);
    const [a, b] = [blockOf(seat, "A"), blockOf(seat, "B")];
    const subject = claimOf("precommit", 0, b);
    const precommits = means.allies.map((ally) => signClaim(ally, subject));
    return {
      buffered: 0,
      handle(input, nowMs) {
        if (input.kind === "timer" && input.name === "reveal") {
          const commit = { certificate: { subject, signatures: precommits }, proofs: [], value: b };
          return toEach([2, 3], [{ kind: "commit", chain, commit }]);
        }
        if (input.kind === "message" && input.message.kind === "votes" && input.from === 2) {
          const isForB = (it: Claim): boolean => it.type === "precommit" && it.block === idOf(b);
          precommits.push(...input.message.votes.filter((vote) => isForB(vote.subject)));
        }
        const effects = inner
          .handle(input, nowMs)
          .filter((effect) => effect.kind !== "send" || isPastFirst(effect.message));
        if (input.kind !== "start") return effects;
        return [
          ...effects,
          ...toEach([2], backing(seat, 0, b, ["prevote"])),
          ...toEach([3], backing(seat, 0, a, ["prevote", "precommit"])),
          timer(HEALED_AT_MS / 4, "reveal"),
        ];
      },
    };
  };
  return {
    conditions: {
      ...CALM,
      ...{ validators: 6, candidates: 2, stableAtMs: HEALED_AT_MS },
      faulty: { 0: "equivocation", 1: "equivocation" },
    },
    scripts: { 0: script, 1: script },
    route: ({ from }) => (from < 2 ? 10 : 30),
  };
}
