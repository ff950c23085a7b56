import { hashOf } from "../kit/index.ts";
import type { Repairs } from "./baker.ts";
import { MessageBuffer } from "./buffer.ts";

export const REPAIRS: Repairs = {
  // A lock names its parent, so all must come to the head under the latest preendorsements.
  isFitter: (first, second) =>
    (first.level - second.level ||
      first.endorsableRound - second.endorsableRound ||
      second.headRound - first.headRound) > 0,
  keptOnHeadSwap: (instance) => instance,
  newBuffer: () => new MessageBuffer(),
  // Only what the votes bind, so that one certificate is for one block.
  blockId: ({ level, round, parent, digest }) => hashOf(level, round, parent, digest),
  heeded: (message) => message,
};
