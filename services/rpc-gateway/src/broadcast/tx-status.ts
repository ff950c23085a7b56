import { equalBytes, HASH_BYTES, toHex } from "@quorate/crypto";
import { ResponseFinalizeBlock, type TxResult } from "@quorate/proto/abci";
import type { TxStatusReply } from "@quorate/proto/mempool";
import { type Caller, RpcError } from "@quorate/rpc";
import type { ReplicaWatch } from "../replica-watch.ts";
import { type Chain, explain, fromReplica, type Mempool, QUICK } from "../upstream.ts";

interface Inclusion {
  readonly height: number;
  readonly index: number;
  readonly result: TxResult;
}

/** Undefined for a transaction that the index lacks, and when there is no index. */
export type FindInIndex = (hash: Uint8Array, caller: Caller) => Promise<Inclusion | undefined>;

interface BlockResults {
  readonly height: number;
  readonly txHashes: Uint8Array;
  readonly results: readonly TxResult[];
}

function committed({ height, index, result: { code, codespace, log } }: Inclusion): object {
  return { status: "committed", height: String(height), index, code, codespace, log };
}

/** A block may hold the same bytes twice, and then a success counts. */
function findIn(
  { height, txHashes, results }: BlockResults,
  hash: Uint8Array,
): Inclusion | undefined {
  let found: Inclusion | undefined;
  for (const [index, result] of results.entries()) {
    if (!equalBytes(txHashes.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES), hash))
      continue;
    found = { height, index, result };
    if (result.code === 0) break;
  }
  return found;
}

/** Joins what the mempool and the chain know of a transaction. */
export class TxStatuses {
  /** Reads go one at a time, and clients that ask about the same block share one. */
  private lastRead: Promise<BlockResults | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly mempool: Mempool,
    private readonly chain: Chain,
    private readonly watch: ReplicaWatch,
    private readonly findInIndex: FindInIndex,
  ) {}

  async of(hash: Uint8Array, caller: Caller): Promise<object> {
    if (hash.length !== HASH_BYTES) {
      throw new RpcError(`hash must have ${HASH_BYTES} bytes, but has ${hash.length}`);
    }
    // In this order, a transaction that commits between the two is not missed by both.
    const [asked] = await Promise.allSettled([this.mempool.txStatus({ hash }, QUICK)]);
    const indexed = await this.findInIndex(hash, caller).catch((error: unknown) => {
      // Without the index, "dropped" or "unknown" could hide a commit.
      const fate = asked.status === "fulfilled" && asked.value.fate?.$case;
      if (fate !== "pending" && fate !== "committed") throw error;
      return undefined;
    });
    let status: object;
    if (asked.status === "fulfilled") status = await this.join(hash, asked.value, indexed);
    else if (indexed) status = committed(indexed);
    else throw explain("mempool", asked.reason);
    const { forkHeight } = this.watch;
    const halt = forkHeight !== undefined && { fork_height: String(forkHeight) };
    return { hash: toHex(hash), ...status, ...halt };
  }

  private async join(
    hash: Uint8Array,
    { fate, cursor }: TxStatusReply,
    indexed: Inclusion | undefined,
  ): Promise<object> {
    if (indexed) {
      const isPendingAgain = fate?.$case === "pending" && cursor >= indexed.height;
      const isCommittedAgain = fate?.$case === "committed" && fate.value.height > indexed.height;
      const wasSentAgain = isPendingAgain || isCommittedAgain;
      if (indexed.result.code === 0 || !wasSentAgain) return committed(indexed);
    }
    if (fate?.$case === "committed") return this.inBlock(hash, fate.value.height);
    if (fate?.$case === "droppedBecause") return { status: "dropped", reason: fate.value };
    return { status: fate ? "pending" : "unknown" };
  }

  private async inBlock(hash: Uint8Array, height: number): Promise<object> {
    const { earliest, latest } = await fromReplica(this.chain.status({}, QUICK));
    // A client that hears "committed" expects its next read to show it.
    if (height > (latest?.header?.height ?? 0)) return { status: "pending" };
    if (height < (earliest?.header?.height ?? 0)) return { status: "unknown" };
    const read = this.lastRead.then((last) => (last?.height === height ? last : this.read(height)));
    this.lastRead = read.catch(() => undefined);
    const inclusion = findIn(await read, hash);
    return inclusion ? committed(inclusion) : { status: "unknown" };
  }

  private async read(height: number): Promise<BlockResults> {
    const { txHashes, response } = await fromReplica(this.chain.results({ height }, QUICK));
    return { height, txHashes, results: ResponseFinalizeBlock.decode(response).txResults };
  }
}
