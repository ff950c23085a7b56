import { Headers, SyncMessage } from "@quorate/proto/sync";
import { Channel } from "@quorate/transport";
import { type Commit, commitToProto } from "@quorate/types";
import { gathered, validatorsAt } from "../fork/seats.ts";
import { START_TIME } from "../keys.ts";
import { type Packet, packetOf } from "../network/packet.ts";
import { attempt } from "./attempt.ts";
import { phantomId } from "./forger.ts";
import type { Means, Twist } from "./twist.ts";

const RIVAL = phantomId("rival");

/** Each falls short of a second commit in its own way. */
function falseRival(real: Commit, { random, forger }: Means): Commit {
  const { height, round } = real;
  const own = forger.vote({
    type: "precommit",
    height,
    round,
    blockId: RIVAL,
    timestamp: START_TIME,
  });
  const inAllNames = forger.inAllNames(own);
  return random.pick([
    real,
    { ...real, blockId: RIVAL },
    gathered([own], inAllNames.length),
    gathered(inAllNames, inAllNames.length),
  ]);
}

function falseForkBefore(height: number, means: Means): Packet[] {
  const { library, random, plan } = means;
  const next = library.proposals.findLast((it) => it.height <= height && it.height > 1);
  const real = next && library.block(next.blockId)?.lastCommit;
  if (!real) return [];
  const [first, second] = random.shuffled([real, falseRival(real, means)]).map(commitToProto);
  const validatorsHash = validatorsAt(plan, real.height).hash;
  return [packetOf({ $case: "fork", value: { validatorsHash, first, second } })];
}

/** An answer with headers, whose commits now name another block. */
function withRivalCommits(packet: Packet): Packet | undefined {
  const sync = SyncMessage.decode(packet.payload);
  if (sync.sum?.$case !== "piece") return undefined;
  const answer = Headers.decode(sync.sum.value.bytes);
  for (const { signedHeader } of answer.headers) {
    if (!signedHeader?.commit) return undefined;
    signedHeader.commit.blockId = RIVAL;
  }
  const value = { ...sync.sum.value, bytes: Headers.encode(answer).finish() };
  const payload = SyncMessage.encode({ ...sync, sum: { $case: "piece", value } }).finish();
  return { channel: Channel.sync, payload };
}

/** Tries to halt its peers: with false pairs of commits, and by claiming to be on another branch. */
export function falseFork(means: Means): Twist {
  const { random } = means;
  const misled = new Set<number>();
  return (packet, to) => {
    const { channel, message } = packet;
    if (channel === Channel.sync && misled.has(to) && random.chance(0.7)) {
      return [attempt(() => withRivalCommits(packet)) ?? packet];
    }
    if (message?.$case !== "position" || !message.value.parentHash) return [packet];
    if (random.chance(0.4)) return [packet, ...falseForkBefore(message.value.height, means)];
    if (random.chance(0.7)) return [packet];
    misled.add(to);
    return [packetOf({ ...message, value: { ...message.value, parentHash: RIVAL.hash } })];
  };
}
