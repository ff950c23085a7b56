import type { State } from "@quorate/consensus";
import type { Intent } from "@quorate/proto/store";
import { proposalToProto, voteToProto } from "@quorate/types";
import type { Height } from "../height/height.ts";
import { STEP_NUMBERS } from "../signing/signer.ts";
import type { WriteAheadLog } from "../wal/log.ts";

/**
 * Logs one height. Others' messages are logged along with the state that rests on them, because a
 * valid value is of no use to its holder without the prevotes that show it to the rest.
 */
export class Journal {
  #votesLogged: number;
  #proposalsLogged: number;

  /** Whatever the height holds by now came from the log. */
  constructor(
    private readonly log: WriteAheadLog,
    private readonly height: Height,
  ) {
    this.#votesLogged = height.votes.all.length;
    this.#proposalsLogged = height.proposals.size;
  }

  write({ round, step, locked, valid }: State, intent?: Intent): Promise<void> {
    const { votes, proposals, chain } = this.height;
    const checkpoint = {
      height: chain.height,
      proposals: [...proposals.values()].slice(this.#proposalsLogged).map(proposalToProto),
      votes: votes.all.slice(this.#votesLogged).map(voteToProto),
      round,
      step: STEP_NUMBERS[step],
      locked,
      valid,
      intent,
    };
    this.#votesLogged = votes.all.length;
    this.#proposalsLogged = proposals.size;
    return this.log.write(checkpoint);
  }
}
