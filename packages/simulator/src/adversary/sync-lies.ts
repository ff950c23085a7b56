import { utf8 } from "@quorate/crypto";
import { Blocks, StateAfter, SyncMessage } from "@quorate/proto/sync";
import * as pb from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import {
  dataHash,
  decodeBlock,
  encodeBlock,
  headerHash,
  partSetHeaderOf,
  txHash,
} from "@quorate/types";
import { packetOf } from "../network/packet.ts";
import type { Random } from "../random.ts";
import { attempt } from "./attempt.ts";
import type { Means, Twist } from "./twist.ts";

const BOASTED_HEIGHTS = 1_000_000;

/** Valid blocks that nobody voted for, under the true commit or under one that is made to fit. */
function forgeBlocks(answer: Uint8Array, fitsCommit: boolean): Uint8Array {
  const blocks = Blocks.decode(answer).blocks.map((decided) => {
    const real = decodeBlock(decided.block);
    const txs = [utf8("forged=1")];
    const header = { ...real.header, dataHash: dataHash(txs.map(txHash)) };
    const block = encodeBlock({ ...real, header, txs });
    const blockId = { hash: headerHash(header), parts: partSetHeaderOf(block) };
    const fitted = pb.Commit.encode({ ...pb.Commit.decode(decided.commit), blockId });
    return { block, commit: fitsCommit ? fitted.finish() : decided.commit };
  });
  return Blocks.encode({ blocks }).finish();
}

function flipBit(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random.between(0, bytes.length - 1);
  return Uint8Array.from(bytes).with(at, (bytes[at] as number) ^ (1 << random.between(0, 7)));
}

/**
 * Claims to be far ahead of the latecomer, and answers with silence, forged blocks or a changed bit.
 * States stay whole: a peer that lies about what no hash covers holds state sync up by design.
 */
export function falseSync({ random, plan }: Means): Twist {
  const boasts = random.chance(0.5);
  return (packet, to) => {
    const { channel, payload, message } = packet;
    if (boasts && message?.$case === "position" && to === plan.latecomer?.place) {
      const height = message.value.height + BOASTED_HEIGHTS;
      return [packetOf({ ...message, value: { ...message.value, height } })];
    }
    const sync = channel === Channel.sync ? attempt(() => SyncMessage.decode(payload)) : undefined;
    if (sync?.sum?.$case !== "piece" || random.chance(0.2)) return [packet];
    if (random.chance(0.2)) return [];
    const { bytes, more } = sync.sum.value;
    if (bytes.length === 0 || attempt(() => StateAfter.decode(bytes))?.outlook?.params)
      return [packet];
    const forged = random.chance(0.7) && attempt(() => forgeBlocks(bytes, random.chance(0.5)));
    const sum = {
      $case: "piece",
      value: { bytes: forged || flipBit(bytes, random), more },
    } as const;
    return [{ channel, payload: SyncMessage.encode({ ...sync, sum }).finish() }];
  };
}
