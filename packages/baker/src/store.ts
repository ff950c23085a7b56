import { equalBytes, fromHex, sha256, utf8 } from "@quorate/crypto";
import { hashOf } from "@quorate/protocols/kit";
import type { Block, ChainStore, Quorum } from "@quorate/protocols/tenderbake";
import { hashGenesis } from "@quorate/replica";
import { UserError } from "@quorate/runtime";
import {
  bytesKey,
  type Disk,
  heightKey,
  heightOfKey,
  WriteBehindStore,
  wholeTable,
} from "@quorate/storage";
import type { Genesis } from "@quorate/types";
import { decodePayload, type Payload } from "./payload.ts";

export const STORE_PATH = "data/tenderbake";
const FORMAT_VERSION = 1;

const GENESIS_HASH = bytesKey("g");
/** The machine's own state, with its lock and the last phase in which it may have signed. */
const SAVED = bytesKey("s");
const payloadKey = (level: number): Uint8Array => heightKey("p", level);
const certificateKey = (level: number): Uint8Array => heightKey("c", level);
const timeKey = (level: number): Uint8Array => heightKey("t", level);
const levelKey = (tx: Uint8Array): Uint8Array => bytesKey("x", sha256(tx));

/** What is final of a level, whichever round's certificate a baker holds. */
export interface Stamp {
  readonly hash: Uint8Array;
  /** The payload's time, unless that is no later than the level before. */
  readonly timeMs: number;
}

export type Decided = Stamp & Payload;

/** For a key that has never signed. A baker makes no store itself, as it would have no lock. */
export async function createStore(disk: Disk, genesis: Genesis): Promise<void> {
  const store = await disk.openStore(STORE_PATH, FORMAT_VERSION);
  await store.write([{ key: GENESIS_HASH, value: hashGenesis(genesis) }]);
  await store.close();
}

export async function openStore(disk: Disk, genesis: Genesis): Promise<BakerStore> {
  const store = await disk.openStore(STORE_PATH, FORMAT_VERSION);
  const stored = store.get(GENESIS_HASH);
  if (stored && equalBytes(stored, hashGenesis(genesis))) {
    return new BakerStore(new WriteBehindStore(store));
  }
  await store.close();
  throw new UserError(
    stored
      ? "the genesis file is not the one that the stored chain began with"
      : `${disk.locate(STORE_PATH)} is missing or empty. It holds this baker's lock and what it ` +
          "has signed, so without it the key could sign twice: restore it, or start a new devnet",
  );
}

/** The chain and the machine's state. Changes are readable at once, and durable all together. */
export class BakerStore implements ChainStore {
  durableLevel: number;
  #level: number;

  constructor(private readonly store: WriteBehindStore) {
    const [last] = store.range({ ...wholeTable("t"), reverse: true, limit: 1 });
    this.#level = last ? heightOfKey(last.key) : 0;
    this.durableLevel = this.#level;
  }

  get saved(): unknown {
    return this.#read(SAVED);
  }

  save(state: unknown): void {
    this.#hold(SAVED, state);
  }

  get(level: number): Block | undefined {
    const certificate = this.#read<Quorum>(certificateKey(level));
    return certificate && { certificate, payload: this.#need(payloadKey(level), level) };
  }

  put(level: number, { payload, certificate }: Block): void {
    this.#hold(certificateKey(level), certificate);
    if (level <= this.#level) return;
    const { timeMs, txs } = this.#decode(level, payload);
    const earliestMs = level > 1 ? this.stamp(level - 1).timeMs + 1 : 0;
    this.#hold(payloadKey(level), payload);
    this.#hold(timeKey(level), Math.max(timeMs, earliestMs));
    for (const tx of txs) this.#hold(levelKey(tx), level);
    this.#level = level;
  }

  async flush(): Promise<void> {
    if (this.store.heldBytes === 0) return;
    const level = this.#level;
    await this.store.flush();
    this.durableLevel = level;
  }

  levelOf(tx: Uint8Array): number | undefined {
    return this.#read(levelKey(tx));
  }

  stamp(level: number): Stamp {
    const { parent, digest } = this.#need<Quorum>(certificateKey(level), level).subject;
    return { hash: fromHex(hashOf(parent, digest)), timeMs: this.#need(timeKey(level), level) };
  }

  decided(level: number): Decided {
    return { ...this.#decode(level, this.#need(payloadKey(level), level)), ...this.stamp(level) };
  }

  close(): Promise<void> {
    return this.store.close();
  }

  #decode(level: number, text: string): Payload {
    const payload = decodePayload(text);
    if (payload) return payload;
    throw new UserError(`a quorum has endorsed a malformed payload at level ${level}`);
  }

  #hold(key: Uint8Array, value: unknown): void {
    this.store.hold([{ key, value: utf8(JSON.stringify(value)) }]);
  }

  #read<Value>(key: Uint8Array): Value | undefined {
    const bytes = this.store.get(key);
    return bytes && JSON.parse(Buffer.from(bytes).toString());
  }

  #need<Value>(key: Uint8Array, level: number): Value {
    const value = this.#read<Value>(key);
    if (value === undefined) throw new UserError(`${STORE_PATH} has lost part of level ${level}`);
    return value;
  }
}
