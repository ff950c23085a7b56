import { encodedTxResults, type Hit, type Indexer } from "@quorate/chain-index";
import { HASH_BYTES, toBase64, toHex } from "@quorate/crypto";
import { TxResult } from "@quorate/proto/abci";
import { RpcError, txResultJson } from "@quorate/rpc";
import type { Cancel, Clock } from "@quorate/runtime";
import { decodeBlock } from "@quorate/types";
import { type Chain, fromReplica } from "../upstream.ts";
import type { Item } from "./page.ts";
import { buildTxTree, type TxTree, txProofJson } from "./tx-tree.ts";

/** Long enough for a block's senders to look their transactions up. */
const KEPT_MS = 1000;
/** The oldest block goes first, and the newest stays whatever its size. */
const MAX_KEPT_BYTES = 16 * 1024 * 1024;
/** Its two views, and its share of the tree. */
const BYTES_PER_TX = 300;

interface OpenBlock {
  readonly txs: readonly Uint8Array[];
  readonly results: readonly Uint8Array[];
  readonly hashes: Uint8Array;
  tree?: Promise<TxTree>;
}

interface Located {
  readonly block: OpenBlock;
  readonly tx: Uint8Array;
  readonly result: Uint8Array;
}

interface Kept {
  readonly block: Promise<OpenBlock>;
  readonly cancelExpiry: Cancel;
  bytes: number;
}

/** The index keeps no copy of a transaction or its result, so they are read from the replica. */
export class TxReader {
  private readonly kept = new Map<number, Kept>();
  private keptBytes = 0;
  private revision = 0;

  constructor(
    private readonly chain: Chain,
    private readonly indexer: Pick<Indexer, "revision">,
    private readonly clock: Clock,
  ) {}

  async read(hit: Hit, prove: boolean): Promise<Item> {
    const { hash, height, index } = hit;
    const { block, tx, result } = await this.locate(hit);
    if (prove) block.tree ??= buildTxTree(block.hashes, this.clock);
    const tree = prove ? await block.tree : undefined;
    const json = (): object => ({
      hash,
      height: String(height),
      index,
      tx_result: txResultJson(TxResult.decode(result)),
      tx: toBase64(tx),
      proof: tree && txProofJson(tree, index, tx),
    });
    return {
      bytes: tx.length * (prove ? 2 : 1) + result.length,
      text: () => JSON.stringify(json()),
    };
  }

  async resultOf(hit: Hit): Promise<TxResult> {
    return TxResult.decode((await this.locate(hit)).result);
  }

  forget(): void {
    for (const height of this.kept.keys()) this.drop(height);
  }

  private async locate({ hash, height, index }: Hit): Promise<Located> {
    const block = await this.open(height);
    const [tx, result] = [block.txs[index], block.results[index]];
    const hashThere = toHex(block.hashes.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES));
    if (tx && result && hashThere === hash) return { block, tx, result };
    this.drop(height);
    throw new RpcError(`block ${height} has changed since it was indexed; try again`);
  }

  private open(height: number): Promise<OpenBlock> {
    if (this.revision !== this.indexer.revision) this.forget();
    this.revision = this.indexer.revision;
    const known = this.kept.get(height);
    if (known) return known.block;
    const block = this.fetch(height);
    const cancelExpiry = this.clock.after(KEPT_MS, () => this.drop(height));
    const kept: Kept = { block, cancelExpiry, bytes: 0 };
    this.kept.set(height, kept);
    block.then(
      ({ bytes }) => this.kept.get(height) === kept && this.charge(kept, bytes),
      () => this.drop(height),
    );
    return block;
  }

  private async fetch(height: number): Promise<OpenBlock & { readonly bytes: number }> {
    const calls = [this.chain.block({ height }), this.chain.results({ height })] as const;
    const [{ block }, { response, txHashes }] = await fromReplica(Promise.all(calls));
    const { txs } = decodeBlock(block);
    const bytes = block.length + response.length + txs.length * BYTES_PER_TX;
    return { txs, results: [...encodedTxResults(response)], hashes: txHashes, bytes };
  }

  private charge(newest: Kept, bytes: number): void {
    newest.bytes = bytes;
    this.keptBytes += bytes;
    for (const [height, kept] of this.kept) {
      if (this.keptBytes <= MAX_KEPT_BYTES) return;
      if (kept !== newest) this.drop(height);
    }
  }

  private drop(height: number): void {
    const kept = this.kept.get(height);
    kept?.cancelExpiry();
    this.keptBytes -= kept?.bytes ?? 0;
    this.kept.delete(height);
  }
}
