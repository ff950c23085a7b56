import { splitIntoParts } from "@quorate/types";
import { unsealBlock } from "../chain/sealed-block.ts";
import type { ChainStore } from "../chain/store.ts";
import type { Height } from "../height/height.ts";
import type { Recovered } from "./recovery.ts";

/** Gives a height back the messages and blocks that it held before a crash. */
export function restore(height: Height, { proposals, votes }: Recovered, store: ChainStore): void {
  for (const vote of votes) height.addVote(vote);
  for (const proposal of proposals) height.addProposal(proposal);
  for (const { id } of [...height.slots.values()]) {
    const bytes = store.stagedBytes(height.chain.height, id);
    if (!bytes) continue;
    const sealed = unsealBlock(bytes, id);
    height.addBlock(sealed, splitIntoParts(bytes).parts);
  }
}
