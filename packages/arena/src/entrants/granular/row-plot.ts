import { leaderOf, type Message, proposalOf } from "@quorate/protocols/granular";
import { type Effect, type Seat, send, sign, timer } from "@quorate/protocols/kit";
import type { Lie, Staging } from "../../entrant.ts";
import { Hoard } from "./hoard.ts";
import { votesOf } from "./lies.ts";
import { FIRST, LAST, RELAYS, ROW, slowest } from "./networks.ts";

export interface Plot {
  /** By view and node, what it is offered on entry: a new value, or view 1's with its lock. */
  readonly offers: Readonly<Record<number, Readonly<Record<number, "new" | "old">>>>;
  /** Show view 1's lock to the relays just before they enter view 2. */
  readonly locksRelays?: boolean;
}

/** Half of Δ before the wait of 2dΔ ends. */
const JUST_BEFORE_ENTRY_MS = 550;

/**
 * View 1 has a correct leader, and leaves a lock that only the faulty nodes hold. They then lead,
 * help each node that takes an offer to lock, and hide the commits until they have two that differ.
 */
export function rowPlot({ offers, locksRelays }: Plot): Staging<Message> {
  let shared: Hoard | undefined;
  const script: Lie<Message> = ({ seat, allies }) => {
    shared ??= new Hoard(allies);
    const hoard = shared;

    function offer(view: number, to: number): Effect<Message>[] {
      const choice = offers[view]?.[to];
      if (!choice) return [];
      const leader = allies.find(({ index }) => index === leaderOf(1, view, seat.size)) as Seat;
      const proposal = proposalOf(leader, 1, view, choice === "old" ? hoard.lockOf(1, 1) : null);
      hoard.hear({ kind: "propose", proposal });
      return [send(to, { kind: "propose", proposal })];
    }

    function release(): Effect<Message>[] {
      const [one, ...others] = hoard.of("vote-2", 1);
      const other = others.find(({ payload }) => payload !== one?.payload);
      if (!one || !other) return [];
      return [
        send(FIRST, { kind: "commit", commit: one }),
        send(LAST, { kind: "commit", commit: other }),
      ];
    }

    function answer(from: number, message: Message, nowMs: number): Effect<Message>[] {
      hoard.hear(message);
      if (message.kind === "status") return message.height === 1 ? offer(message.view, from) : [];
      // One of them answers what all of them hear.
      if (seat !== allies[0]) return [];
      if (message.kind === "vote") {
        const { subject } = message.vote;
        if (subject.height > 1 || !offers[subject.view]?.[from]) return [];
        return subject.type === "vote-1" ? votesOf(allies, subject, from) : release();
      }
      if (message.kind !== "view-change") return [];
      const { subject } = message.request;
      // After view 1 the change starts at one end of the row, as far as can be from the other's lock.
      if (subject.height > 1 || (subject.view > 1 && from !== LAST)) return [];
      const showsLock = locksRelays && subject.view === 1 && RELAYS.includes(from);
      return [
        ...allies.map((ally) =>
          send<Message>(from, { kind: "view-change", request: sign(ally, subject) }),
        ),
        ...(showsLock ? [timer(nowMs + JUST_BEFORE_ENTRY_MS, String(from))] : []),
      ];
    }

    return {
      buffered: 0,
      handle(input, nowMs) {
        if (input.kind === "message") return answer(input.from, input.message, nowMs);
        if (input.kind === "start") return [];
        return [send(Number(input.name), { kind: "locked", height: 1, lock: hoard.lockOf(1, 1) })];
      },
    };
  };
  return { conditions: ROW, route: slowest(ROW), scripts: { 1: script, 2: script, 3: script } };
}
