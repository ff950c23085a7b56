// The cast and the props of the scripted scenarios.
import type { Message, QC } from "@quorate/protocols/epoch-kit";
import { type Effect, type Seat, send, timer } from "@quorate/protocols/kit";
import { CALM, type Conditions } from "../../conditions.ts";
import type { Lie, Packet } from "../../entrant.ts";
import { Hoard } from "./hoard.ts";

/** Z is faulty, and leads epochs 3, 7, 11 and so on. */
export const [A, B, C, Z] = [0, 1, 2, 3] as const;
export const [FAST_MS, DELTA_MS] = CALM.delayMs;

export function withZ(stableAtMs: number): Conditions {
  return { ...CALM, stableAtMs, faulty: { [Z]: "scripted" } };
}

/** The delay that brings a packet as soon as the network is stable. */
export function heldUntil(stableAtMs: number, { sentAtMs }: Packet<Message>): number {
  return Math.max(0, stableAtMs - sentAtMs) + FAST_MS;
}

export function sendTo(nodes: readonly number[], message: Message): Effect<Message>[] {
  return nodes.map((to) => send(to, message));
}

export function show(nodes: readonly number[], qc: QC | undefined): Effect<Message>[] {
  return qc ? sendTo(nodes, { kind: "certificate", qc }) : [];
}

export interface Script {
  /** The length of an epoch. */
  readonly epochMs: number;
  /** What Z does in each epoch, by the time since it began. */
  readonly cues: Readonly<
    Record<number, (epoch: number, seat: Seat, hoard: Hoard) => Effect<Message>[]>
  >;
  /** What it does when its own vote would complete a QC. It never sends that vote. */
  onQC?(qc: QC): Effect<Message>[];
  onMessage?(message: Message): void;
}

export function following({ epochMs, cues, onQC, onMessage }: Script): Lie<Message> {
  const cue = (epoch: number, offsetMs: number): Effect<Message> =>
    timer((epoch - 1) * epochMs + offsetMs, `${epoch} ${offsetMs}`);
  return ({ seat, allies }) => {
    const hoard = new Hoard(seat, allies);
    return {
      buffered: 0,
      handle(input) {
        if (input.kind === "start") return Object.keys(cues).map((key) => cue(1, Number(key)));
        if (input.kind === "timer") {
          const [epoch = 0, offsetMs = 0] = input.name.split(" ").map(Number);
          return [...(cues[offsetMs]?.(epoch, seat, hoard) ?? []), cue(epoch + 1, offsetMs)];
        }
        onMessage?.(input.message);
        const qc = hoard.hear(input.message);
        return (qc && onQC?.(qc)) ?? [];
      },
    };
  };
}
