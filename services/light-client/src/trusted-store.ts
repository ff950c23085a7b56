import { utf8 } from "@quorate/crypto";
import type { LightBlock, TrustRoot } from "@quorate/light";
import * as pb from "@quorate/proto/types";
import {
  bytesKey,
  type Change,
  type Disk,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  wholeTable,
} from "@quorate/storage";
import {
  decodeProto,
  type Header,
  required,
  type SignedHeader,
  signedHeaderFromProto,
  signedHeaderToProto,
  validatorSetFromProto,
  validatorSetToProto,
} from "@quorate/types";

export const STORE_PATH = "data/light";
const FORMAT_VERSION = 1;

/** By height: a protobuf `SignedHeader`, a protobuf `ValidatorSet`, the hash of the one root. */
const [HEADERS, VALIDATORS, ROOT] = ["h", "v", "r"];
/** The report of a fork, as text. */
const FORK_KEY = bytesKey("f");

/** About 20 MB with 100 validators. When full, one old block goes for each new one. */
export const MAX_STORED_BLOCKS = 1000;
/** Old blocks are thinned, not dropped, so that any height of the period has one to skip from. */
const BLOCKS_KEPT_PER_PERIOD = 100n;

type Mark = Pick<Header, "height" | "time">;

function decodeHeader(bytes: Uint8Array): SignedHeader {
  return signedHeaderFromProto(decodeProto(pb.SignedHeader, bytes, "a stored header"));
}

function puts(block: LightBlock): Change[] {
  const { height } = block.header;
  const header = pb.SignedHeader.encode(signedHeaderToProto(block)).finish();
  const validators = pb.ValidatorSet.encode(validatorSetToProto(block.validators)).finish();
  return [
    { key: heightKey(HEADERS, height), value: header },
    { key: heightKey(VALIDATORS, height), value: validators },
  ];
}

function deletes({ height }: Mark): Change[] {
  return [HEADERS, VALIDATORS].map((table) => ({
    key: heightKey(table, height),
    value: undefined,
  }));
}

const markOf = ({ header: { height, time } }: SignedHeader): Mark => ({ height, time });

/** Verified and cross-checked blocks. One write of blocks at a time. */
export class TrustedStore {
  /** By rising height. */
  #marks: Mark[];

  private constructor(
    private readonly store: KeyValueStore,
    private readonly trustingPeriodNs: bigint,
  ) {
    this.#marks = Array.from(store.range(wholeTable(HEADERS)), ({ value }) =>
      markOf(decodeHeader(value)),
    );
  }

  static async open(disk: Disk, trustingPeriodNs: bigint): Promise<TrustedStore> {
    const store = await disk.openStore(STORE_PATH, FORMAT_VERSION);
    try {
      return new TrustedStore(store, trustingPeriodNs);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get size(): number {
    return this.#marks.length;
  }

  get(height: number): LightBlock | undefined {
    const header = this.store.get(heightKey(HEADERS, height));
    if (!header) return undefined;
    const bytes = required(this.store.get(heightKey(VALIDATORS, height)), "a stored validator set");
    const validators = decodeProto(pb.ValidatorSet, bytes, "a stored validator set");
    return { ...decodeHeader(header), validators: validatorSetFromProto(validators) };
  }

  earliest(): LightBlock | undefined {
    return this.above(0);
  }

  latest(): LightBlock | undefined {
    return this.below(Number.MAX_SAFE_INTEGER);
  }

  below(height: number): LightBlock | undefined {
    return this.#first(heightKey(HEADERS, 0), heightKey(HEADERS, height), true);
  }

  above(height: number): LightBlock | undefined {
    return this.#first(heightKey(HEADERS, height + 1), wholeTable(HEADERS).end, false);
  }

  /** The configured root that these blocks are known to agree with. */
  root(): TrustRoot | undefined {
    const [entry] = this.store.range(wholeTable(ROOT));
    return entry && { height: heightOfKey(entry.key), hash: entry.value };
  }

  fork(): string | undefined {
    const report = this.store.get(FORK_KEY);
    return report && new TextDecoder().decode(report);
  }

  /** The block is above all others. */
  async append(block: LightBlock): Promise<void> {
    const spare = this.size < MAX_STORED_BLOCKS ? undefined : this.#leastUseful(block.header.time);
    await this.store.write([...puts(block), ...(spare ? deletes(spare) : [])]);
    this.#marks = [...this.#marks.filter((mark) => mark !== spare), markOf(block)];
  }

  /** Forgets every other block. */
  async restartFrom(root: TrustRoot, block: LightBlock): Promise<void> {
    const forgotten = this.#marks.flatMap(deletes);
    await this.store.write([...forgotten, ...puts(block), ...this.#rootChanges(root)]);
    this.#marks = [markOf(block)];
  }

  /** Empties this store, once another has all that it holds. */
  async moveTo(disk: Disk, path: string): Promise<void> {
    const entries = [...this.store.range({ start: Uint8Array.of(0), end: Uint8Array.of(255) })];
    const kept = await disk.openStore(path, FORMAT_VERSION);
    await kept.write(entries).finally(() => kept.close());
    await this.store.write(entries.map(({ key }) => ({ key, value: undefined })));
    this.#marks = [];
  }

  recordRoot(root: TrustRoot): Promise<void> {
    return this.store.write(this.#rootChanges(root));
  }

  recordFork(report: string): Promise<void> {
    return this.store.write([{ key: FORK_KEY, value: utf8(report) }]);
  }

  close(): Promise<void> {
    return this.store.close();
  }

  #first(start: Uint8Array, end: Uint8Array, reverse: boolean): LightBlock | undefined {
    const [entry] = this.store.range({ start, end, reverse, limit: 1 });
    return entry && this.get(heightOfKey(entry.key));
  }

  #rootChanges({ height, hash }: TrustRoot): Change[] {
    const old = this.root();
    const removal = old ? [{ key: heightKey(ROOT, old.height), value: undefined }] : [];
    return [...removal, { key: heightKey(ROOT, height), value: hash }];
  }

  /** An expired block, or else the oldest that closely follows another. */
  #leastUseful(newestTime: bigint): Mark | undefined {
    const [oldest] = this.#marks;
    if (oldest && oldest.time + this.trustingPeriodNs <= newestTime) return oldest;
    const spacing = this.trustingPeriodNs / BLOCKS_KEPT_PER_PERIOD;
    const isCrowded = ({ time }: Mark, index: number): boolean =>
      index > 0 && time - (this.#marks[index - 1] as Mark).time < spacing;
    return this.#marks.find(isCrowded) ?? oldest;
  }
}
