import { toBase64 } from "@quorate/crypto";
import type { Plan } from "@quorate/forks/recovery";
import { ProviderError, type RpcProvider } from "@quorate/light";
import { UserError } from "@quorate/runtime";
import { field, txHash } from "@quorate/types";
import { z } from "zod";
import { ask } from "./gateway.ts";

export interface Committed {
  readonly status: "committed";
  readonly height: number;
  readonly code: number;
}

export interface Refused {
  readonly status: "refused";
  readonly reason: string;
}

export interface Pending {
  readonly status: "pending";
}

/** The gateway could not take it just now. */
export interface Busy {
  readonly status: "busy";
  readonly reason: string;
}

const { object, list, count, text, base64, orElse } = field;
const code = orElse(z.number(), 0);
const nodeStatus = object({
  node_info: object({ network: text }),
  sync_info: object({
    earliest_block_height: count,
    latest_block_height: count,
    catching_up: z.boolean(),
  }),
});
const blockAnswer = object({ block: object({ data: object({ txs: list(base64) }) }) });
const resultsAnswer = object({ txs_results: list(object({ code })) });
const receipt = object({ code, log: orElse(text, "") });
const txStatus = object({
  status: z.enum(["committed", "pending", "dropped", "unknown"]),
  height: orElse(count, 0),
  code,
  reason: orElse(text, ""),
});

/** Refusals that no wait can lift. Any other error may pass, and is tried again. */
const LASTING = /tx already exists in cache|too large|too big|gas wanted|hung up/i;

/** What `offer` asks of a gateway, which the operator trusts. */
export class NewChain {
  #nextHeight: number;

  constructor(
    private readonly gateway: RpcProvider,
    private readonly plan: Plan,
  ) {
    this.#nextHeight = plan.restart.height;
  }

  /** The transactions committed since the last call. Blocks are read, as an index may be off or late. */
  async *newlyCommitted(): AsyncGenerator<[Uint8Array, Committed]> {
    const latest = await this.#latestHeight();
    for (; this.#nextHeight <= latest; this.#nextHeight++) {
      const height = this.#nextHeight;
      const params = { height: `${height}` };
      const { txs } = (await ask(this.gateway, "block", params, blockAnswer)).block.data;
      if (txs.length === 0) continue;
      const results = (await ask(this.gateway, "block_results", params, resultsAnswer)).txs_results;
      for (const [index, tx] of txs.entries()) {
        const result = results[index];
        if (!result) throw new UserError(`${this.gateway.name} lacks results of block ${height}`);
        yield [tx, { status: "committed", height, code: result.code }];
      }
    }
  }

  /** Undefined if the gateway has not heard of it. */
  async fateOf(tx: Uint8Array): Promise<Committed | Pending | Refused | undefined> {
    const params = { hash: toBase64(txHash(tx)) };
    const { status, height, code, reason } = await ask(this.gateway, "tx_status", params, txStatus);
    if (status === "committed") return { status, height, code };
    if (status === "dropped") return { status: "refused", reason };
    return status === "pending" ? { status } : undefined;
  }

  /** Sends it only if it is neither waiting nor committed, as it may be after an earlier run. */
  async send(tx: Uint8Array): Promise<Committed | Pending | Refused | Busy> {
    try {
      const fate = await this.fateOf(tx);
      if (fate && fate.status !== "refused") return fate;
      const params = { tx: toBase64(tx) };
      const { code, log } = await ask(this.gateway, "broadcast_tx_sync", params, receipt);
      if (code === 0) return { status: "pending" };
      return { status: "refused", reason: `CheckTx gave code ${code}${log && `: ${log}`}` };
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      if (!LASTING.test(error.message)) return { status: "busy", reason: error.message };
      // Someone else may have sent it meanwhile.
      return (await this.fateOf(tx)) ?? { status: "refused", reason: error.message };
    }
  }

  async #latestHeight(): Promise<number> {
    const { name } = this.gateway;
    const { chainId } = this.plan.restart;
    const { node_info: node, sync_info: sync } = await ask(this.gateway, "status", {}, nodeStatus);
    if (node.network !== chainId) {
      throw new UserError(`${name} serves chain "${node.network}", not "${chainId}"`);
    }
    const unknown = "so it cannot show what is committed already";
    if (sync.catching_up)
      throw new UserError(`${name} is catching up, ${unknown}; try again later`);
    if (sync.earliest_block_height > this.#nextHeight) {
      const lack = `has no block below height ${sync.earliest_block_height}`;
      throw new UserError(`${name} ${lack}, ${unknown}; use a gateway that keeps every block`);
    }
    return sync.latest_block_height;
  }
}
