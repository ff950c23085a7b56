import { decodeBlock, equalBlockIds, headerHash, splitIntoParts } from "@quorate/types";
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
    // A faulty proposer may have named a stored block's parts in an id that is not that block's.
    const { header, parts } = splitIntoParts(bytes);
    const stored = { hash: headerHash(decodeBlock(bytes).header), parts: header };
    if (equalBlockIds(stored, id)) height.addBlock(unsealBlock(bytes, id), parts);
  }
}
