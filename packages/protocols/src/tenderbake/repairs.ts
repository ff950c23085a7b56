import { hashOf } from "../kit/index.ts";
import type { Baker, Instance } from "./baker.ts";
import { MessageBuffer } from "./buffer.ts";
import type { Ballot, Fitness, Message } from "./messages.ts";

/** The places where we depart from the paper. printed.ts has the paper's side of each. */
export interface Repairs {
  isFitter(first: Fitness, second: Fitness): boolean;
  keptOnHeadSwap(instance: Instance): Instance;
  newBuffer(): MessageBuffer;
  blockId(ballot: Ballot): string;
  /** The part of a well-formed message that is used. */
  heeded(message: Message, baker: Baker): Message | undefined;
}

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
