import type { TreeView } from "@quorate/state-tree";
import type { Change } from "@quorate/storage";
import {
  type Account,
  canonicalJson,
  type Members,
  NEW_ACCOUNT,
  type Params,
  type Slot,
  slots,
} from "./records.ts";
import { refuse } from "./refusal.ts";

/** Refused transactions read accounts too, and must not fill the memory with them. */
const MAX_REMEMBERED = 50_000;

const decoder = new TextDecoder();

/** A committed state, and changes on top of it that are only in memory. */
export class State {
  readonly #values = new Map<string, unknown>();
  readonly #changed = new Set<string>();

  /** `height` is that of the block that makes the changes. */
  constructor(
    private readonly committed: TreeView,
    readonly height: bigint,
  ) {}

  get<Value>({ key, schema }: Slot<Value>): Value | undefined {
    if (this.#values.has(key)) return this.#values.get(key) as Value | undefined;
    const bytes = this.committed.get(Buffer.from(key));
    if (bytes === undefined) return undefined;
    const value = schema.parse(JSON.parse(decoder.decode(bytes)));
    if (this.#values.size < MAX_REMEMBERED) this.#values.set(key, value);
    return value;
  }

  set<Value>({ key }: Slot<Value>, value: Value | undefined): void {
    this.#values.set(key, value);
    this.#changed.add(key);
  }

  /** The keys that had this prefix before the changes, in order. */
  *committedKeys(prefix: string): Iterable<string> {
    for (const { key } of this.committed.entries(Buffer.from(prefix))) yield decoder.decode(key);
  }

  *changes(): Iterable<Change> {
    for (const key of this.#changed) {
      const value = this.#values.get(key);
      const json = value === undefined ? undefined : Buffer.from(canonicalJson(value));
      yield { key: Buffer.from(key), value: json };
    }
  }

  get params(): Params {
    return this.get(slots.params) ?? refuse("notReady", "the ledger has no state yet");
  }

  get members(): Members {
    return this.get(slots.members) ?? [];
  }

  account(address: string): Account {
    return this.get(slots.account(address)) ?? NEW_ACCOUNT;
  }

  /** The caller has checked that a negative amount is covered. */
  credit(address: string, amount: bigint): void {
    const { balance, nonce } = this.account(address);
    this.set(slots.account(address), { balance: balance + amount, nonce });
  }

  burn(amount: bigint): void {
    this.set(slots.supply, (this.get(slots.supply) ?? 0n) - amount);
  }
}
