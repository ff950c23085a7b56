import { equalBytes } from "@quorate/crypto";
import { type ConsensusConfig, UserError } from "@quorate/runtime";
import { votesOf } from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import type { Peers } from "../gossip/peers.ts";
import type { Height } from "../height/height.ts";
import type { Signer } from "../signing/signer.ts";

export interface JoiningPorts {
  readonly config: ConsensusConfig;
  readonly store: ChainReader;
  readonly signer: Signer | undefined;
  readonly peers: Pick<Peers, "heights">;
  /** Whether block sync shows that the others have long decided the height. */
  isPast(height: number): boolean;
}

/**
 * Holds back a validator's first signature after a start. Its home may come from a backup, with a
 * signing record too old to stop it from signing again at heights that the chain has passed.
 * It also keeps a validator that is catching up from signing at the heights on its way.
 */
export class Joining {
  #hasJoined = false;

  constructor(private readonly ports: JoiningPorts) {}

  /** How long to leave the height unstarted. A claim to be ahead has that long to be proved. */
  holdMs({ chain, decidesAlone }: Height): number {
    const { config, signer, isPast, peers } = this.ports;
    const heights = this.#hasJoined ? [] : peers.heights;
    const ahead = heights.filter((height) => height > chain.height).length;
    // Only the blocks can show that a key with a blank record is really new.
    const mustSeeAll = config.stopIfKeyUsedElsewhere && !signer?.lastSigned;
    if (mustSeeAll && ahead > 0 && 2 * ahead >= heights.length) return Number.POSITIVE_INFINITY;
    if (isPast(chain.height)) return config.timeoutProposeMs;
    if (this.#hasJoined || decidesAlone) return 0;
    if (heights.length === 0) return Number.POSITIVE_INFINITY;
    return ahead > 0 ? config.timeoutProposeMs : 0;
  }

  /** Call before starting any height. Throws if the key seems to be in use elsewhere. */
  join({ chain }: Height, address: Uint8Array): void {
    if (this.#hasJoined) return;
    const { config, store } = this.ports;
    const first = Math.max(store.firstBlock, chain.lastHeight - config.doubleSignCheckHeight + 1);
    for (let height = chain.lastHeight; height >= first; height--) {
      const votes = votesOf(store.seenCommit(height));
      if (!votes.some(({ validatorAddress }) => equalBytes(validatorAddress, address))) continue;
      throw new UserError(
        `this key signed height ${height}, which is within consensus.double_sign_check_height ` +
          `(${config.doubleSignCheckHeight}) of the latest: is another node running with it?`,
      );
    }
    this.#hasJoined = true;
  }

  get hasJoined(): boolean {
    return this.#hasJoined;
  }
}
