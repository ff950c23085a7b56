import { blockIdFromProto, SECOND, timeFromProto } from "@quorate/types";
import { seatsAt } from "../keys.ts";
import { phantomId, votesPacket } from "./forger.ts";
import { type Means, type Twist, twistOwnVotes } from "./twist.ts";

/** Tells each node something else, and some nodes several things, the true one last. */
export function equivocateVotes(means: Means): Twist {
  const { random, forger, library } = means;
  return twistOwnVotes(means, (vote) => {
    const proposed = library.proposals.filter(({ height }) => height === vote.height);
    const ids = [
      undefined,
      phantomId("a"),
      phantomId("b"),
      ...proposed.map(({ blockId }) => blockIdFromProto(blockId)),
    ];
    const lies = random.shuffled(ids).slice(0, random.pick([0, 1, 1, 2]));
    const told = lies.map((blockId) => forger.vote({ ...vote, blockId }));
    return told.length === 0 || random.chance(0.3) ? [...told, vote] : told;
  });
}

/** Prevotes and precommits every block that anyone proposes, whatever it voted for before. */
export function forgetLocks({ plan, forger, library }: Means): Twist {
  const supported = new Map<number, number>();
  return (packet, to) => {
    const proposals = library.proposals.slice(supported.get(to) ?? 0);
    supported.set(to, library.proposals.length);
    const votes = proposals
      .filter(({ height }) => seatsAt(plan, height).includes(forger.validator))
      .flatMap(({ height, round, blockId, timestamp }) => {
        const content = {
          height,
          round,
          blockId: blockIdFromProto(blockId),
          timestamp: timeFromProto(timestamp) + SECOND,
        };
        return [
          forger.vote({ ...content, type: "prevote" }),
          forger.vote({ ...content, type: "precommit" }),
        ];
      });
    return votes.length > 0 ? [votesPacket(votes), packet] : [packet];
  };
}

/** Shows its votes, which may complete a quorum, to a few nodes only. */
export function selectiveQuorum(means: Means): Twist {
  const favoured = means.random.some([...means.plan.nodes.keys()], 0.4);
  const hideVotes = twistOwnVotes(means, () => []);
  return (packet, to) => {
    if (favoured.includes(to)) return [packet];
    return packet.message?.$case === "certificate" ? [] : hideVotes(packet, to);
  };
}

export function falseTime(means: Means): Twist {
  const { random, forger } = means;
  const year = 365n * 24n * 3600n * SECOND;
  return twistOwnVotes(means, (vote) => [
    forger.vote({ ...vote, timestamp: vote.timestamp + random.pick([-year, -2n * SECOND, year]) }),
  ]);
}
