// The file of a plan's transactions has one JSON value to a line. After its format come the
// branches, each block as its header followed by its transactions.
import { equalBytes, joinKeys, mapKey, merkleRootOfHashes, toBase64, toHex } from "@quorate/crypto";
import {
  check,
  field,
  fromJson,
  type Header,
  headerHash,
  headerSchema,
  headerToJson,
  parseJsonFile,
  txHash,
} from "@quorate/types";
import { checkFormat, formatOf, sizedHex } from "./format.ts";
import type { Plan } from "./plan.ts";

/** Their hashes are held in memory, to tell repeats. */
const MAX_TRANSACTIONS = 10_000_000;

const TOO_MANY = `the branches hold more than ${MAX_TRANSACTIONS} transactions`;

export class TransactionsWriter {
  readonly firstLine = JSON.stringify(formatOf("transactions"));
  readonly #seen = new Set<string>();

  get count(): number {
    return this.#seen.size;
  }

  /** A transaction that has come before appears as its hash, which the data hash still needs. */
  *linesOf(header: Header, txs: readonly Uint8Array[]): Generator<string> {
    yield JSON.stringify({ header: headerToJson(header) });
    for (const tx of txs) {
      const hash = txHash(tx);
      const isRepeat = this.#seen.has(mapKey(hash));
      check(this.#seen.add(mapKey(hash)).size <= MAX_TRANSACTIONS, TOO_MANY);
      yield JSON.stringify(isRepeat ? { repeat: toHex(hash) } : { tx: toBase64(tx) });
    }
  }
}

const repeatSchema = sizedHex(32);

/** Holds the lines to the plan's branches. What it gives is proven only once `finish` has passed. */
export class TransactionsReader {
  readonly #seen = new Set<string>();
  #hasFormat = false;
  #branch = 0;
  #header: Header | undefined;
  #hashes: string[] = [];

  constructor(private readonly plan: Pick<Plan, "branches" | "transactions">) {}

  /** Gives the line's transaction, if it has a new one. */
  read(line: string): Uint8Array | undefined {
    const json = parseJsonFile(line);
    if (!this.#hasFormat) {
      checkFormat(json, "transactions");
      this.#hasFormat = true;
      return undefined;
    }
    const { header, tx, repeat } = (json ?? {}) as Record<string, unknown>;
    if (header !== undefined) {
      this.#beginBlock(fromJson(headerSchema, header, "header"));
      return undefined;
    }
    check(this.#header !== undefined, "expected a header");
    check(this.#hashes.length < MAX_TRANSACTIONS, TOO_MANY);
    if (tx === undefined) {
      const key = mapKey(fromJson(repeatSchema, repeat, "repeat"));
      check(this.#seen.has(key), "it repeats a transaction that has not come before");
      this.#hashes.push(key);
      return undefined;
    }
    const bytes = fromJson(field.base64, tx, "tx");
    const key = mapKey(txHash(bytes));
    check(!this.#seen.has(key), "the transaction has come before");
    check(this.#seen.add(key).size <= MAX_TRANSACTIONS, TOO_MANY);
    this.#hashes.push(key);
    return bytes;
  }

  finish(): void {
    this.#endBlock();
    const { branches, transactions } = this.plan;
    check(this.#branch === branches.length, `it ends before the tip of branch ${this.#branch + 1}`);
    check(
      this.#seen.size === transactions.count,
      `it holds ${this.#seen.size} transactions, and the plan counts ${transactions.count}`,
    );
  }

  #beginBlock(header: Header): void {
    this.#endBlock();
    const branch = this.plan.branches[this.#branch];
    check(branch !== undefined, "it goes on after the last branch's tip");
    const follows = this.#header
      ? equalBytes(header.lastBlockId.hash, headerHash(this.#header))
      : equalBytes(headerHash(header), headerHash(branch.first));
    check(follows, `the header is not the next of branch ${this.#branch + 1}`);
    this.#header = header;
  }

  #endBlock(): void {
    const [header, branch] = [this.#header, this.plan.branches[this.#branch]];
    if (!header || !branch) return;
    check(
      equalBytes(merkleRootOfHashes(joinKeys(this.#hashes)), header.dataHash),
      `the transactions of block ${header.height} of branch ${this.#branch + 1} do not have its data hash`,
    );
    this.#hashes = [];
    if (!equalBytes(headerHash(header), headerHash(branch.tip))) return;
    this.#header = undefined;
    this.#branch++;
  }
}
