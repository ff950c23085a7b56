import {
  epochMsOf,
  leaderOf,
  type Message,
  type Proposal,
  proposalOf,
  voteFor,
} from "@quorate/protocols/accountable-forking";
import { BlockTree, type Effect, GENESIS, send, sign, timer } from "@quorate/protocols/kit";
import { nodesOf } from "../../conditions.ts";
import type { Lie } from "../../entrant.ts";
import { selectively, silence, twins } from "../../lies/common.ts";

/** Votes for every block, and as leader extends for each node the last block that it voted for. */
const equivocation: Lie<Message> = ({ seat, conditions }) => {
  const tree = new BlockTree(GENESIS);
  const tips = new Map<number, string>();
  const others = nodesOf(conditions).filter((node) => conditions.faulty[node] === undefined);
  const epochMs = epochMsOf(conditions.delayMs[1]);
  const backed = new Set<string>();

  function back(id: string, to: number): Effect<Message>[] {
    const block = tree.get(id);
    if (!block || backed.has(`${id} ${to}`)) return [];
    backed.add(`${id} ${to}`);
    return [send(to, { kind: "vote", vote: sign(seat, voteFor(block, tree.depthOf(id))) })];
  }

  function lead(epoch: number): Effect<Message>[] {
    const byParent = new Map<string, Proposal>();
    return others.flatMap((to) => {
      const parent = tips.get(to) ?? GENESIS.id;
      const proposal = byParent.get(parent) ?? proposalOf(seat, parent, epoch);
      byParent.set(parent, proposal);
      tree.add(proposal.block);
      return [send(to, proposal), ...back(proposal.block.id, to)];
    });
  }

  return {
    buffered: 0,
    handle(input, nowMs) {
      if (input.kind !== "message") {
        const epoch = Math.floor(nowMs / epochMs) + 1;
        const proposals = leaderOf(epoch, seat.size) === seat.index ? lead(epoch) : [];
        return [timer(epoch * epochMs, "epoch"), ...proposals];
      }
      const { from, message } = input;
      if (message.kind === "proposal") {
        tree.add(message.block);
        return back(message.block.id, from);
      }
      if (message.vote.signer === from) tips.set(from, message.vote.subject.block);
      return [];
    },
  };
};

export const LIES: Readonly<Record<string, Lie<Message>>> = {
  silence,
  equivocation,
  twins,
  // Its vote is what completes a majority.
  "selective-release": (means) => selectively(means, ({ kind }) => kind === "vote"),
};
