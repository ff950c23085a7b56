import { type Hit, type Indexer, type Kind, lookUp, Refusal, search } from "@quorate/chain-index";
import { HASH_BYTES, toHex } from "@quorate/crypto";
import { parseQuery, type Query, QueryError } from "@quorate/query";
import { type Caller, type Paging, RpcError, ranksOf, requirePage } from "@quorate/rpc";
import type { ServiceContext } from "@quorate/runtime";
import { explain } from "../upstream.ts";

/** As in CometBFT. */
const DEFAULT_ORDER = { tx: "asc", block: "desc" };

export interface SearchArguments extends Paging {
  readonly query: string | undefined;
  readonly order_by: string | undefined;
}

interface Found {
  readonly total: number;
  readonly hits: readonly Hit[];
}

function readQuery(text = ""): Query {
  try {
    return parseQuery(text);
  } catch (error) {
    throw error instanceof QueryError ? new RpcError(`invalid query: ${error.message}`) : error;
  }
}

function reword(error: unknown): never {
  throw error instanceof Refusal ? new RpcError(error.message) : explain("replica", error);
}

/** Puts clients' questions to the index, with CometBFT's defaults and errors. */
export class Finder {
  constructor(
    private readonly indexer: Indexer,
    private readonly context: Pick<ServiceContext, "clock" | "config">,
  ) {}

  requireIndex(kind: Kind): void {
    if (this.context.config.txIndex.indexer !== "null") return;
    throw new RpcError(`${kind === "tx" ? "transaction" : "block"} indexing is disabled`);
  }

  async byHash(kind: Kind, hash: Uint8Array, caller: Caller): Promise<Hit | undefined> {
    return hash.length === HASH_BYTES ? this.byHex(kind, toHex(hash), caller) : undefined;
  }

  async search(kind: Kind, args: SearchArguments, caller: Caller): Promise<Found> {
    this.requireIndex(kind);
    const query = readQuery(args.query);
    const order = args.order_by || DEFAULT_ORDER[kind];
    if (order !== "asc" && order !== "desc") {
      throw new RpcError("expected order_by to be either `asc` or `desc` or empty");
    }
    const request = { kind, query, isDescending: order === "desc", page: ranksOf(args) };
    const found = await this.find(request, caller);
    requirePage(args, found.total);
    return found;
  }

  private async find(request: Parameters<typeof search>[1], caller: Caller): Promise<Found> {
    const { kind, query } = request;
    // Wallets look transactions up this way and take the first, which must not be a failed copy.
    if (kind === "tx" && query.kind === "equals" && query.key === "tx.hash") {
      const hit = await this.byHex(kind, query.text, caller);
      return hit ? { total: 1, hits: [hit] } : { total: 0, hits: [] };
    }
    const { clock, config } = this.context;
    const limits = { clock, caller, maxCost: config.rpc.maxQueryCost };
    return this.indexer.read((view) => search(view, request, limits)).catch(reword);
  }

  private async byHex(kind: Kind, hash: string, caller: Caller): Promise<Hit | undefined> {
    if (!/^[0-9A-F]{64}$/.test(hash)) return undefined;
    const limits = { clock: this.context.clock, caller };
    return this.indexer.read((view) => lookUp(view, kind, hash, limits)).catch(reword);
  }
}
