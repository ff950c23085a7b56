import type { Application } from "@quorate/abci";
import { utf8 } from "@quorate/crypto";
import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import { publicKeyToProto } from "@quorate/types";
import { validatorKey } from "../keys.ts";
import { isCorrect, type NodePlan, type Plan } from "../plan.ts";

export interface AppObserver {
  finalized(request: RequestFinalizeBlock, appHash: Uint8Array): void;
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
  return {
    ...kvstore,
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
      observer.committed(height);
      return { retainHeight: observer.retainHeight() };
    },
  };
}
