import type { Event } from "@quorate/proto/abci";
import { type EventValues, matches, type Query } from "@quorate/query";

const NAME_KEY = "tm.event";

export const BLOCK_EVENT_NAMES = [
  "NewBlock",
  "NewBlockHeader",
  "NewBlockEvents",
  "NewEvidence",
  "Tx",
  "ValidatorSetUpdates",
] as const;

export const ROUND_EVENT_NAMES = [
  "NewRoundStep",
  "NewRound",
  "CompleteProposal",
  "Vote",
  "Polka",
  "ValidBlock",
  "Lock",
  "Relock",
  "Unlock",
  "TimeoutPropose",
  "TimeoutWait",
] as const;

export type EventName = (typeof BLOCK_EVENT_NAMES | typeof ROUND_EVENT_NAMES)[number];

/** The others have no value but their name. */
const WITH_ATTRIBUTES: ReadonlySet<EventName> = new Set(["NewBlock", "NewBlockEvents", "Tx"]);

/** An application's attribute under a reserved key is left out, so it cannot forge an event. */
export function valuesOf(
  name: EventName,
  events: readonly Event[] = [],
  reserved: Readonly<Record<string, string>> = {},
): EventValues {
  const values = new Map<string, string[]>();
  for (const { type, attributes } of events) {
    for (const { key, value } of attributes) {
      if (type === "" || key === "") continue;
      const known = values.get(`${type}.${key}`);
      if (known) known.push(value);
      else values.set(`${type}.${key}`, [value]);
    }
  }
  values.set(NAME_KEY, [name]);
  for (const [key, value] of Object.entries(reserved)) values.set(key, [value]);
  return values;
}

/** False if no event of this name can match, whatever its attributes. */
export function mayMatch(query: Query, name: EventName): boolean {
  if (query.kind === "and") return query.parts.every((part) => mayMatch(part, name));
  if (query.kind === "or") return query.parts.some((part) => mayMatch(part, name));
  return (query.key !== NAME_KEY && WITH_ATTRIBUTES.has(name)) || matches(query, valuesOf(name));
}

/** One event, encoded at most once however many subscribers it has. */
export class SharedEvent {
  #tail: Uint8Array | undefined;

  constructor(
    readonly values: EventValues,
    /** CometBFT's name for the shape of the value. */
    private readonly type: string,
    private readonly value: () => object,
  ) {}

  /** The end of the JSON-RPC response: all that follows the subscriber's id and query. */
  get tail(): Uint8Array {
    if (this.#tail) return this.#tail;
    const data = JSON.stringify({ type: `tendermint/event/${this.type}`, value: this.value() });
    const events = JSON.stringify(Object.fromEntries(this.values));
    this.#tail = Buffer.from(`"data":${data},"events":${events}}}`);
    return this.#tail;
  }
}
