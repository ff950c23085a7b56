import type { RequestFinalizeBlock } from "@quorate/proto/abci";
import type * as pb from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import type { End } from "../network/end.ts";
import type { Packet } from "../network/packet.ts";
import { isCorrect, type Plan } from "../plan.ts";
import { type Ballot, Ballots } from "./ballots.ts";
import { ChainChecker } from "./chain.ts";
import { Conduct } from "./conduct.ts";
import { Knowledge } from "./knowledge.ts";
import { SyncedVotes } from "./synced-votes.ts";
import type { Report } from "./violation.ts";

interface Watched {
  readonly name: string;
  readonly knowledge: Knowledge;
  readonly conduct: Conduct;
}

function signedIn({ message }: Packet): readonly (pb.Vote | pb.Proposal)[] {
  if (message?.$case === "proposal") return [message.value];
  return message?.$case === "votes" || message?.$case === "certificate" ? message.value.votes : [];
}

/** Watches the correct nodes from outside: what they sign, send, receive and execute. */
export class Referee {
  readonly ballots = new Ballots();
  /** The blocks that adversaries made invalid on purpose. */
  readonly invalidValues = new Set<string>();
  readonly chain: ChainChecker;
  readonly #synced = new SyncedVotes();
  /** Undefined for a faulty node. */
  readonly #watched: readonly (Watched | undefined)[];

  constructor(
    plan: Plan,
    private readonly report: Report,
  ) {
    this.chain = new ChainChecker(plan, this.invalidValues, report);
    this.#watched = plan.nodes.map((node) => {
      if (!isCorrect(node)) return undefined;
      const knowledge = new Knowledge(plan);
      return {
        name: node.name,
        knowledge,
        conduct: new Conduct(knowledge, this.invalidValues, report),
      };
    });
  }

  signed(place: number, signature: Uint8Array, ballot: Ballot): void {
    this.ballots.record(signature, ballot);
    this.#watched[place]?.conduct.judge(ballot);
    this.#watched[place]?.knowledge.learn(ballot);
  }

  sending({ from }: End, packet: Packet): void {
    const sender = this.#watched[from];
    if (sender && signedIn(packet).some((signed) => !this.ballots.find(signed))) {
      this.report("honest-relay", `${sender.name} relayed a forgery`);
    }
  }

  delivering(end: End, packet: Packet): void {
    const receiver = this.#watched[end.to];
    if (receiver && packet.channel === Channel.sync) {
      for (const signature of this.#synced.signaturesIn(end, packet.payload)) {
        const ballot = this.ballots.bySignature(signature);
        if (ballot) receiver.knowledge.learn(ballot);
      }
    }
    for (const signed of receiver ? signedIn(packet) : []) {
      const ballot = this.ballots.find(signed);
      if (ballot) receiver?.knowledge.learn(ballot);
    }
  }

  banned(by: End, reason: string): void {
    const [judge, banned] = [this.#watched[by.from], this.#watched[by.to]];
    if (judge && banned && !by.other.isTainted) {
      this.report("honest-relay", `${judge.name} banned the correct ${banned.name}: ${reason}`);
    }
  }

  finalized(place: number, block: RequestFinalizeBlock, appHash: Uint8Array): void {
    const node = this.#watched[place];
    if (node) this.chain.finalized(node.name, node.knowledge, block, appHash);
  }
}
