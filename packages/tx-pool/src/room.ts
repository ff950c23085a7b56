import type { Limits } from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import type { Entry } from "./entry.ts";
import { misfit, poolFull, type Refusal, restIsReserved, tooLarge } from "./refusals.ts";

/** Peers can win the race for a full pool's places, but cannot reserve these. */
const CLIENTS_LEAST_SHARE = 1 / 8;

/** How much the pool holds, checked or not, and whether it may take more. */
export class Room {
  private bytes = 0;
  private fromPeers = 0;

  constructor(
    private readonly config: MempoolConfig,
    private readonly countHeld: () => number,
  ) {}

  take({ tx, isFromPeer }: Entry): void {
    this.bytes += tx.length;
    if (isFromPeer) this.fromPeers++;
  }

  release({ tx, isFromPeer }: Entry): void {
    this.bytes -= tx.length;
    if (isFromPeer) this.fromPeers--;
  }

  refusalOf(tx: Uint8Array, limits: Limits): Refusal | undefined {
    const { config, bytes } = this;
    if (tx.length > config.maxTxBytes) return tooLarge(tx, config);
    const count = this.countHeld();
    const isFull = count >= config.size || bytes + tx.length > config.maxTxsBytes;
    return misfit(tx, 0n, limits) ?? (isFull ? poolFull(count, bytes, config) : undefined);
  }

  /**
   * Sites whose pools are full refuse each other's transactions, so each proposal has to be sent
   * whole. Clients therefore leave room for as many again as peers have sent.
   */
  refusalOfClients(): Refusal | undefined {
    const { config, fromPeers } = this;
    const count = this.countHeld();
    if (count + fromPeers < config.size) return undefined;
    if (count - fromPeers < config.size * CLIENTS_LEAST_SHARE) return undefined;
    return restIsReserved(count, this.bytes, config);
  }
}
