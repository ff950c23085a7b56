import { forkToProto } from "@quorate/forks";
import type { ChainDefinition, ForkReply } from "@quorate/proto/chain";
import type { JustificationQuestion, Justifications } from "@quorate/proto/fork";
import { CallError, type Implementation } from "@quorate/transport";
import { commitFromProto, InvalidDataError } from "@quorate/types";
import type { Peer } from "../gossip/peer.ts";
import type { Halt } from "./halt.ts";
import { HiddenPolkas } from "./hidden-polkas.ts";

export type ForkCalls = Pick<
  Implementation<ChainDefinition>,
  "fork" | "showCommit" | "justifications"
>;

export interface ForkServicePorts {
  readonly halt: Halt;
  justifications(question: JustificationQuestion): Justifications;
  readonly peers: Iterable<Peer>;
}

function refusingInvalid<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw error instanceof InvalidDataError ? new CallError("invalid", error.message) : error;
  }
}

/** The calls of the chain service that concern forks. */
export function forkCalls({ halt, justifications, peers }: ForkServicePorts): ForkCalls {
  const hidden = new HiddenPolkas({ halt, peers });
  async function fork(): Promise<ForkReply> {
    const known = halt.fork;
    await halt.stored;
    return { fork: known && forkToProto(known) };
  }
  return {
    fork,
    showCommit(commit) {
      refusingInvalid(() => halt.show(commitFromProto(commit)));
      return fork();
    },
    async justifications(question) {
      if (question.height < 1) throw new CallError("invalid", "height must be greater than 0");
      const own = refusingInvalid(() => justifications(question));
      return { ...own, polkas: [...own.polkas, ...(await hidden.fetch(question))] };
    },
  };
}
