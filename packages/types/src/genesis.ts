import type { ConsensusParams } from "./params.ts";
import type { ValidatorUpdate } from "./validator-updates.ts";

export interface GenesisValidator extends ValidatorUpdate {
  readonly name: string;
}

export interface Genesis {
  readonly chainId: string;
  readonly time: bigint;
  readonly initialHeight: number;
  readonly params: ConsensusParams;
  /** May be empty, when the application names the validators in InitChain. */
  readonly validators: readonly GenesisValidator[];
  readonly appHash: Uint8Array;
  /** The bytes of `app_state` exactly as the file has them; empty when it has none. */
  readonly appState: Uint8Array;
}
