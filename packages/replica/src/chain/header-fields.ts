import { type Commit, type Header, medianTime, PROTOCOL, paramsHash } from "@quorate/types";
import type { ChainState } from "./state.ts";

type BodyField = "lastCommitHash" | "dataHash" | "evidenceHash" | "proposerAddress";

/** The header fields in which a proposer has no choice. */
export function fixedHeaderFields(state: ChainState, lastCommit: Commit): Omit<Header, BodyField> {
  return {
    version: { block: PROTOCOL.block, app: state.appVersion },
    chainId: state.chainId,
    height: state.height,
    time: state.lastValidators ? medianTime(lastCommit, state.lastValidators) : state.lastTime,
    lastBlockId: state.lastBlockId,
    validatorsHash: state.validators.hash,
    nextValidatorsHash: state.nextValidators.hash,
    consensusHash: paramsHash(state.params),
    appHash: state.appHash,
    lastResultsHash: state.lastResultsHash,
  };
}
