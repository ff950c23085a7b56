import { mapKey, toHex } from "@quorate/crypto";
import type { ConsensusConfig, Logger } from "@quorate/runtime";
import { MILLISECOND } from "@quorate/types";
import type { ChainState } from "../chain/state.ts";

/** Small enough that a few silent proposers in a row cost less than a block does. */
const FIRST_WAIT_MS = 10;

/** Nothing in round 0. It doubles until it meets the propose timeout, which then holds for all. */
export function silentWaitMs(round: number, timeoutMs: number): number {
  return Math.min(FIRST_WAIT_MS * (2 ** round - 1), timeoutMs);
}

/**
 * The validators that let a whole turn pass, and of which this node has verified no signature since.
 * Missing votes alone prove nothing: a distant validator's come too late to be taken.
 */
export class Silence {
  /** The block time at which each is waited for again, by address. */
  readonly #retryAt = new Map<string, bigint>();

  constructor(
    private readonly config: Pick<ConsensusConfig, "silentProposerRetryMs">,
    private readonly logger: Logger,
  ) {}

  covers(address: Uint8Array, { lastTime }: ChainState): boolean {
    const retryAt = this.#retryAt.get(mapKey(address));
    return retryAt !== undefined && lastTime < retryAt;
  }

  readonly heard = (address: Uint8Array): void => {
    if (this.#retryAt.size === 0 || !this.#retryAt.delete(mapKey(address))) return;
    this.logger.info({ validator: toHex(address) }, "a silent validator is back");
  };

  /**
   * One that returns may trail a fast chain, unheard, until the chain waits for it. That takes most
   * nodes waiting in the same turn, so the retries fall on a grid of block times. A set with room for
   * more silent validators retries each less often, and one at a time.
   */
  missedTurn(address: Uint8Array, { lastTime, validators, height }: ChainState): void {
    for (const [key, retryAt] of this.#retryAt) if (retryAt <= lastTime) this.#retryAt.delete(key);
    const mostSilent = Math.max(1, Math.floor((validators.size - 1) / 3));
    const period = BigInt(Math.ceil(this.config.silentProposerRetryMs * mostSilent)) * MILLISECOND;
    if (period === 0n) return;
    const phase = (period * BigInt(validators.indexOf(address) ?? 0)) / BigInt(validators.size);
    this.#retryAt.set(mapKey(address), lastTime + period - ((lastTime + phase) % period));
    this.logger.warn({ validator: toHex(address), height }, "a proposer is silent; skipping it");
  }
}
