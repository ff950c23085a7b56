import { NO_BYTES } from "@quorate/crypto";
import { type Config, defaultConfig } from "@quorate/runtime";
import { DEFAULT_PARAMS, type Genesis } from "@quorate/types";
import { CHAIN_ID, START_TIME, validatorKey } from "../keys.ts";
import { SNAPSHOT_EVERY } from "../late-plan.ts";
import type { Plan } from "../plan.ts";

const SHORT_EVIDENCE_AGE = { maxAgeNumBlocks: 2n, maxAgeDuration: 1n };

/** A header that a latecomer's operator trusts. */
export interface TrustedHeader {
  readonly trustHeight: number;
  readonly trustHash: Uint8Array;
}

export function genesisOf({ powers, extensions, pruning }: Plan): Genesis {
  const evidence = { ...DEFAULT_PARAMS.evidence, ...(pruning && SHORT_EVIDENCE_AGE) };
  return {
    chainId: CHAIN_ID,
    time: START_TIME,
    initialHeight: 1,
    params: {
      ...DEFAULT_PARAMS,
      evidence,
      abci: { voteExtensionsEnableHeight: extensions ? 1n : 0n },
    },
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

export function configOf(plan: Plan, trusted: TrustedHeader | undefined): Config {
  const { base, delta } = plan.timeoutMs;
  const config = defaultConfig("/memory");
  const consensus = {
    ...config.consensus,
    timeoutProposeMs: 2 * base,
    timeoutPrevoteMs: base,
    timeoutPrecommitMs: base,
    timeoutProposeDeltaMs: 2 * delta,
    timeoutPrevoteDeltaMs: delta,
    timeoutPrecommitDeltaMs: delta,
    silentProposerRetryMs: plan.silentRetryMs ?? 40 * base,
  };
  const patience = { discoveryTimeMs: 500, chunkRequestTimeoutMs: 1500 };
  const snapshotInterval = plan.latecomer?.via === "snapshot" ? SNAPSHOT_EVERY : 0;
  return {
    ...config,
    moniker: "simulated",
    consensus,
    statesync: { ...config.statesync, ...patience, ...trusted, enable: trusted !== undefined },
    storage: { ...config.storage, snapshotInterval, snapshotKeepRecent: 8 },
    // As far as simulated clocks can be apart.
    light: { ...config.light, clockDriftMs: consensus.blockTimeToleranceMs },
  };
}
