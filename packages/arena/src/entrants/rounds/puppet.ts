// The means to script one faulty node, and the network, during the first height.
import { type Effect, type Seat, send } from "@quorate/protocols/kit";
import {
  type Ballot,
  type Message,
  proposerOf,
  subjectOf,
  voteOf,
} from "@quorate/protocols/rounds";
import { CALM } from "../../conditions.ts";
import type { Lie, Packet, Staging } from "../../entrant.ts";

/** Far under Δ, so that only the script decides what comes in time. */
export const QUICK_MS = 1;

export interface Script {
  readonly faulty: number;
  /** How it answers a node's vote, to that node alone: with the same vote, with nil, or not. */
  answer?(node: number, ballot: Ballot): "same" | "nil" | undefined;
  /** What it sends as its own round begins. `seen` has each earlier round's payload. */
  propose?(seat: Seat, round: number, seen: ReadonlyMap<number, string>): Effect<Message>[];
  /** What it sends on seeing a correct node's proposal. */
  onProposal?(seat: Seat, round: number): Effect<Message>[];
}

function puppet({ answer, propose, onProposal }: Script): Lie<Message> {
  return ({ seat }) => {
    const seen = new Map<number, string>();
    const begun = new Set<number>();
    function begin(round: number): Effect<Message>[] {
      if (begun.has(round) || proposerOf({ height: 1, round }, seat.size) !== seat.index) return [];
      begun.add(round);
      return propose?.(seat, round, seen) ?? [];
    }
    function react(from: number, message: Message): Effect<Message>[] {
      if (message.kind === "proposal") {
        const { round } = message.proposal.subject;
        seen.set(round, message.payload);
        return onProposal?.(seat, round) ?? [];
      }
      if (message.kind !== "vote") return [];
      const { subject } = message.vote;
      const reply = answer?.(from, subject);
      const vote = { ...subject, block: reply === "same" ? subject.block : null };
      return [
        ...(reply ? [send(from, voteOf(seat, vote))] : []),
        ...(subject.type === "precommit" ? begin(subject.round + 1) : []),
      ];
    }
    return {
      buffered: 0,
      handle(input) {
        if (input.kind === "start") return begin(0);
        if (input.kind !== "message" || input.from === seat.index) return [];
        return subjectOf(input.message)?.height === 1 ? react(input.from, input.message) : [];
      },
    };
  };
}

/** Four nodes. The packets that `isHeld` picks wait until the network is stable. */
export function scripted(
  script: Script,
  stableAtMs = 0,
  isHeld: (packet: Packet<Message>) => boolean = () => false,
): Staging<Message> {
  const faulty = { [script.faulty]: "script" };
  return {
    conditions: { ...CALM, delayMs: [QUICK_MS, 100], stableAtMs, faulty, heights: 1 },
    scripts: { [script.faulty]: puppet(script) },
    route: (packet) => QUICK_MS + (isHeld(packet) ? Math.max(0, stableAtMs - packet.sentAtMs) : 0),
  };
}
