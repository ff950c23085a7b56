import { NO_BYTES } from "@quorate/crypto";
import { type Config, defaultConfig } from "@quorate/runtime";
import { DEFAULT_PARAMS, type Genesis } from "@quorate/types";
import { CHAIN_ID, START_TIME, validatorKey } from "../keys.ts";
import type { Plan } from "../plan.ts";

export function genesisOf({ powers, extensions }: Plan): Genesis {
  return {
    chainId: CHAIN_ID,
    time: START_TIME,
    initialHeight: 1,
    params: { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: extensions ? 1n : 0n } },
    validators: powers
      .map((power, validator) => ({
        publicKey: validatorKey(validator).key.publicKey,
        power,
        name: "",
      }))
      .filter(({ power }) => power > 0n),
    appHash: NO_BYTES,
    appState: NO_BYTES,
  };
}

export function configOf({ timeoutMs: { base, delta } }: Plan): Config {
  const config = defaultConfig("/memory");
  const consensus = {
    ...config.consensus,
    timeoutProposeMs: 2 * base,
    timeoutPrevoteMs: base,
    timeoutPrecommitMs: base,
    timeoutProposeDeltaMs: 2 * delta,
    timeoutPrevoteDeltaMs: delta,
    timeoutPrecommitDeltaMs: delta,
  };
  return { ...config, moniker: "simulated", consensus };
}
