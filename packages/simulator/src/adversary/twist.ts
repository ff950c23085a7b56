import { equalBytes } from "@quorate/crypto";
import { type Vote, voteFromProto, voteToProto } from "@quorate/types";
import type { Ballots } from "../check/ballots.ts";
import { validatorKey } from "../keys.ts";
import { type Packet, packetOf } from "../network/packet.ts";
import type { Plan } from "../plan.ts";
import type { Random } from "../random.ts";
import type { Forger } from "./forger.ts";
import type { Library } from "./library.ts";

/** What a faulty node has to work with. */
export interface Means {
  readonly plan: Plan;
  readonly random: Random;
  readonly forger: Forger;
  readonly library: Library;
  readonly ballots: Ballots;
}

/** What a faulty node sends to the node at `to`, in place of a packet from its replica. */
export type Twist = (packet: Packet, to: number) => Packet[];

/** Replaces each of the node's own votes, and leaves those that it relays. */
export function twistOwnVotes(
  { forger }: Means,
  change: (vote: Vote, to: number) => Vote[],
): Twist {
  const { address } = validatorKey(forger.validator);
  return (packet, to) => {
    if (packet.message?.$case !== "votes") return [packet];
    const votes = packet.message.value.votes.flatMap((vote) =>
      equalBytes(vote.validatorAddress, address)
        ? change(voteFromProto(vote), to).map(voteToProto)
        : [vote],
    );
    return [packetOf({ $case: "votes", value: { votes } })];
  };
}

/** Adds packets whenever the node's replica enters a round, or a new link. */
export function onEachRound(extra: (height: number, round: number, to: number) => Packet[]): Twist {
  return (packet, to) => {
    const { message } = packet;
    if (message?.$case !== "position") return [packet];
    return [packet, ...extra(message.value.height, message.value.round, to)];
  };
}
