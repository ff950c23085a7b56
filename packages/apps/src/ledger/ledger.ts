import { type Application, baseApplication, finalizeResponse, txResult } from "@quorate/abci";
import { toHex } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import { type InTurn, takingTurns } from "@quorate/runtime";
import { type PreparedState, type SnapshotSettings, StateTree } from "@quorate/state-tree";
import type { KeyValueStore } from "@quorate/storage";
import { timeFromProto } from "@quorate/types";
import { snapshotCalls } from "../snapshots.ts";
import { queryTree } from "../tree-query.ts";
import { admit, execute } from "./execute.ts";
import { applyGenesis } from "./genesis.ts";
import { updatesSince } from "./members.ts";
import { slots } from "./records.ts";
import { CODE } from "./refusal.ts";
import { Signatures } from "./signatures.ts";
import { punish } from "./slashing.ts";
import { State } from "./state.ts";
import { advanceUnbonding } from "./unbonding.ts";

/** Only a block clears what CheckTx remembers, so this bounds it while the chain is halted. */
const MAX_ADMITTED_PER_HEIGHT = 250_000;

function payProposer(state: State, proposer: Uint8Array, fees: bigint): void {
  if (fees === 0n) return;
  const validator = state.get(slots.validator(toHex(proposer)));
  if (validator && !validator.banned) state.credit(validator.owner, fees);
  else state.burn(fees);
}

/** Evidence goes first, so that stake which is due in the same block does not escape it. */
function runBlock(
  state: State,
  signatures: Signatures,
  block: abci.RequestFinalizeBlock,
): Partial<abci.ResponseFinalizeBlock> {
  const { members } = state;
  const events = punish(state, block.misbehavior);
  events.push(...advanceUnbonding(state, timeFromProto(block.time)));
  let fees = 0n;
  const txResults = block.txs.map((tx) => {
    const { result, fee } = execute(state, signatures, tx);
    fees += fee;
    return result;
  });
  payProposer(state, block.proposerAddress, fees);
  return { events, txResults, validatorUpdates: updatesSince(state, members) };
}

/** Accounts, transfers and staking. The app hash is the root of its tree. */
export function createLedger(store: KeyValueStore, snapshots?: SnapshotSettings): Application {
  const tree = new StateTree(store, snapshots);
  const signatures = new Signatures();
  let finalized: PreparedState | undefined;
  /** The state as the transactions admitted since the last change would leave it. */
  let pending: { readonly state: State; admitted: number } | undefined;

  const inTurn = takingTurns();
  const changingState: InTurn = (work) =>
    inTurn(() => {
      pending = undefined;
      return work().finally(() => {
        pending = undefined;
      });
    });

  return {
    ...baseApplication,
    ...snapshotCalls(tree, changingState),
    info() {
      const { height: lastBlockHeight, hash: lastBlockAppHash } = tree.latest;
      return { data: "ledger", version: "1", appVersion: 1n, lastBlockHeight, lastBlockAppHash };
    },
    initChain: (request) =>
      changingState(async () => {
        await tree.clear();
        const state = new State(tree.latest, 0n);
        applyGenesis(state, request);
        await tree.prepare(0, state.changes()).commit();
        return { consensusParams: undefined, validators: [], appHash: tree.latest.hash };
      }),
    query: (request) => queryTree(tree, request),
    checkTx({ tx }) {
      pending ??= { state: new State(tree.latest, BigInt(tree.latest.height + 1)), admitted: 0 };
      if (pending.admitted >= MAX_ADMITTED_PER_HEIGHT) {
        return txResult({ code: CODE.notReady, log: "too many transactions wait for a block" });
      }
      const result = admit(pending.state, signatures, tx);
      if (result.code === 0) pending.admitted++;
      return result;
    },
    finalizeBlock(block) {
      const state = new State(tree.latest, BigInt(block.height));
      if (!state.get(slots.params)) throw new Error("the ledger got a block before InitChain");
      const outcome = runBlock(state, signatures, block);
      finalized = tree.prepare(block.height, state.changes());
      return finalizeResponse({ ...outcome, appHash: finalized.hash });
    },
    async commit() {
      const block = finalized;
      finalized = undefined;
      if (block) await changingState(block.commit);
      return { retainHeight: 0 };
    },
  };
}
