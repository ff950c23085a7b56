// What justifications add to Tenderbake, when a level takes many rounds and all lock in each.
import type { Tenderbake } from "@quorate/protocols/tenderbake";
import type { Accountable, Justified } from "@quorate/protocols/tenderbake-accountable";
import { CALM } from "../../conditions.ts";
import type { Entrant, Staging } from "../../entrant.ts";
import { play } from "../../play.ts";
import { wireSize } from "../../wire-size.ts";
import { tenderbake } from "../tenderbake/entrant.ts";
import type { BakingConditions } from "../tenderbake/settings.ts";
import { tenderbakeAccountable } from "./entrant.ts";
import { PUBLISHED } from "./stories.ts";

export { PUBLISHED };

export interface Size {
  readonly signatures: number;
  readonly bytes: number;
}

export interface Cost {
  /** Each of the deciding round. */
  readonly preendorsement: Size;
  readonly endorsement: Size;
  /** What is kept of the decision, without its payload. */
  readonly certificate: Size;
  /** All the level's proposals and votes, counted once for each receiver. */
  readonly traffic: Size;
}

/** The first level has no parent to certify, so the second is measured. */
const LEVEL = 2;
const FOR_EVER_MS = 1e9;
const NOTHING: Size = { signatures: 0, bytes: 0 };

function signaturesIn(value: unknown, counted = new Map<object, number>()): number {
  if (typeof value !== "object" || value === null) return 0;
  const count =
    counted.get(value) ??
    Object.values(value).reduce<number>(
      (sum, part) => sum + signaturesIn(part, counted),
      Number("signature" in value),
    );
  counted.set(value, count);
  return count;
}

function sizeOf(value: unknown): Size {
  return { signatures: signaturesIn(value), bytes: wireSize(value, CALM.payloadBytes) };
}

function keptBy(machine: Tenderbake | Accountable): unknown[] {
  const decision = "decisionAt" in machine ? machine.decisionAt(LEVEL) : undefined;
  return decision ? [decision.certificate, decision.bundle] : [machine.status.head];
}

/** Endorsements are lost until the last round, so each round adds a lock. */
export async function costOf(
  scheme: "plain" | "repaired" | "published",
  validators: number,
  rounds: number,
): Promise<Cost> {
  const cost = {
    preendorsement: NOTHING,
    endorsement: NOTHING,
    certificate: NOTHING,
    traffic: NOTHING,
  };
  const baking = { pullEveryMs: FOR_EVER_MS, checksInvariants: false };
  const conditions: BakingConditions = { ...CALM, validators, heights: LEVEL, baking };
  const staging: Staging<Justified> = {
    conditions,
    deadlineMs: FOR_EVER_MS,
    route: ({ message }) =>
      message.kind === "vote" &&
      message.subject.type === "endorse" &&
      message.subject.round < rounds
        ? "lost"
        : undefined,
    watcher: {
      sent({ from, to, message }) {
        // All are broadcast, so the sender's own copy stands for the others.
        if (from !== to || !("subject" in message) || message.subject.level !== LEVEL) return;
        const size = sizeOf(message);
        if (message.subject.type === "preendorse") cost.preendorsement = size;
        if (message.subject.type === "endorse") cost.endorsement = size;
        cost.traffic = {
          signatures: cost.traffic.signatures + (validators - 1) * size.signatures,
          bytes: cost.traffic.bytes + (validators - 1) * size.bytes,
        };
      },
      handled(_node, machine) {
        const baker = machine as Tenderbake;
        if (cost.certificate === NOTHING && baker.status.level > LEVEL)
          cost.certificate = sizeOf(keptBy(baker));
      },
    },
  };
  const entrant: Entrant = scheme === "plain" ? tenderbake : tenderbakeAccountable;
  const printed = scheme === "published" ? PUBLISHED : undefined;
  const { breach } = await play(entrant, () => staging as Staging<unknown>, 1, printed);
  if (breach) throw new Error(`the measured run broke ${breach.property}: ${breach.detail}`);
  return cost;
}
