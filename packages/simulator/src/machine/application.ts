import type { OpenApplication } from "@quorate/apps";
import { utf8 } from "@quorate/crypto";
import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import type { HeldWrites } from "@quorate/storage";
import { publicKeyToProto } from "@quorate/types";
import { validatorKey } from "../keys.ts";
import { isCorrect, type NodePlan, type Plan } from "../plan.ts";

type Application = OpenApplication["application"];

export interface AppObserver {
  finalized(request: RequestFinalizeBlock, appHash: Uint8Array): void;
  /** Called once the height is on the application's disk. */
  committed(height: number): void;
  retainHeight(): number;
}

/** The real kvstore, which also changes the validators and prunes as the plan says. */
export function simulatedApplication(
  kvstore: Application,
  plan: Plan,
  node: NodePlan,
  observer: AppObserver,
): Application {
  let height = 0;
  /** The heights that are committed only in memory. */
  let held: number[] | undefined;
  const holdWrites = (): HeldWrites => {
    const writes = kvstore.holdWrites?.() as HeldWrites;
    held = [];
    return {
      get heldBytes() {
        return writes.heldBytes;
      },
      async flush(after) {
        const heights = held?.splice(0) ?? [];
        await writes.flush(after);
        for (const each of heights) observer.committed(each);
      },
    };
  };
  const { holdWrites: _, ...calls } = kvstore;
  return {
    ...calls,
    // Every third stores each commit at once, as an external application does.
    ...(plan.nodes.indexOf(node) % 3 !== 2 && { holdWrites }),
    // Twins would otherwise propose the same block.
    prepareProposal: (request) =>
      isCorrect(node) ? kvstore.prepareProposal(request) : { txs: [utf8(`proposer=${node.name}`)] },
    extendVote: () => ({ voteExtension: utf8(node.name) }),
    async finalizeBlock(request) {
      height = request.height;
      const response = await kvstore.finalizeBlock(request);
      observer.finalized(request, response.appHash);
      const validatorUpdates = plan.changes
        .filter((change) => change.height === height)
        .map(({ validator, power }) => {
          return { pubKey: publicKeyToProto(validatorKey(validator).key.publicKey), power };
        });
      return { ...response, validatorUpdates };
    },
    async commit() {
      await kvstore.commit();
      if (held) held.push(height);
      else observer.committed(height);
      return { retainHeight: observer.retainHeight() };
    },
  };
}
