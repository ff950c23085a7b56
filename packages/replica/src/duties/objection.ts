import { Verdict } from "@quorate/proto/abci";
import type { Clock, ConsensusConfig } from "@quorate/runtime";
import { formatTime, MILLISECOND } from "@quorate/types";
import type { AppConnection } from "../app/connection.ts";
import { proposalRequest } from "../app/requests.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { SealedBlock } from "../chain/sealed-block.ts";
import type { ChainState } from "../chain/state.ts";
import { isBeyondReach, repeatsAnOffence } from "../chain/validate-evidence.ts";

export interface Judges {
  readonly app: AppConnection;
  readonly store: ChainReader;
  readonly clock: Clock;
  readonly config: ConsensusConfig;
}

/**
 * Why this validator will not prevote a fresh, valid block. Correct nodes may differ on these, so
 * they never stop a node from locking on the block or deciding it.
 */
export async function objectionTo(
  { block, id }: SealedBlock,
  state: ChainState,
  { app, store, clock, config }: Judges,
): Promise<string | undefined> {
  const [now, { time }] = [clock.now(), block.header];
  if (Number((time - now) / MILLISECOND) > config.blockTimeToleranceMs) {
    return `it is dated ${formatTime(time)}, and this node's clock says ${formatTime(now)}`;
  }
  if (repeatsAnOffence(block.evidence, store)) return "its evidence repeats an offence";
  if (block.evidence.some((evidence) => isBeyondReach(evidence, store))) {
    return "its evidence is older than the headers that this node has";
  }
  const request = proposalRequest(block, id.hash, state.lastValidators);
  const { status } = await app.call("ProcessProposal", (it) => it.processProposal(request));
  return status === Verdict.ACCEPT ? undefined : "the application rejected it";
}
