import assert from "node:assert/strict";
import { FrameReader as AbciReader, frame } from "@quorate/abci/socket/frames";
import { concatBytes, toHex, utf8 } from "@quorate/crypto";
import { Frame, type Packet } from "@quorate/proto/link";
import { encodeFrame, FrameReader as LinkReader } from "@quorate/transport/framing";
import { Assembler } from "@quorate/transport/link/assembler";
import { MAX_PAYLOAD_BYTES, PIECE_BYTES } from "@quorate/transport/link/limits";
import { mutateBytes } from "../mutate/bytes.ts";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Target } from "../target.ts";

function abciMessages(chunks: readonly Uint8Array[]): string[] {
  const reader = new AbciReader();
  return chunks.flatMap((chunk) => [...reader.read(chunk)].map(toHex));
}

/** What is read must not depend on how the stream was cut into chunks. */
export const abciFraming: Target = {
  runsPerSecond: 3000,
  prepare: () => async (random, tally) => {
    const lengths = [0, 1, 2].map(() => random.pick([0, 1, 127, 128, 300]));
    const messages = lengths.map((length) => new Uint8Array(length).fill(random.below(256)));
    const valid = concatBytes(messages.flatMap(frame));
    assert.deepEqual(abciMessages(random.chunks(valid)), messages.map(toHex));
    const stream = mutateBytes(random, valid);
    const read = await tally.attempt(/above the limit/, () => abciMessages([stream]));
    if (read) assert.deepEqual(abciMessages(random.chunks(stream)), read);
  },
};

function linkPayloads(chunks: readonly Uint8Array[]): Buffer[] {
  const [reader, assembler] = [new LinkReader(), new Assembler()];
  const packets = chunks
    .flatMap((chunk) => [...reader.read(Buffer.from(chunk))])
    .flatMap(([{ packets }]) => packets);
  return packets.flatMap((packet) => assembler.add(packet) ?? []).map((each) => Buffer.from(each));
}

export const linkFraming: Target = {
  runsPerSecond: 1500,
  prepare() {
    const addresses = [{ id: "a".repeat(40), host: "127.0.0.1", port: 1 }];
    const claims = { protocol: 1, chainId: "c", moniker: "m", channels: [32, 33], recvRate: 9 };
    const offer = { host: "", port: 1, addresses };
    const hello = { ...claims, listenAddress: "", run: 0n, offer, decline: "" };
    const short: Packet = { channel: 32, payload: utf8("a vote"), more: false };
    const piece: Packet = { channel: 32, payload: new Uint8Array(PIECE_BYTES), more: true };
    const framed = (each: Frame): Uint8Array => concatBytes(encodeFrame(each));
    const opening = framed({ hello: undefined, packets: [piece] });
    const body = Frame.encode({ hello, packets: [short, { ...short, channel: 33 }] }).finish();
    return async (random, tally) => {
      const mutated = mutateProtobuf(random, body);
      const prefix = Buffer.alloc(5);
      prefix.writeUInt32BE(mutated.length, 1);
      const stream = concatBytes([
        ...(random.oneIn(4) ? [opening] : []),
        random.oneIn(4) ? mutateBytes(random, prefix) : prefix,
        mutated,
        framed({ hello: undefined, packets: [short] }),
      ]);
      const read = await tally.attempt(/^the peer sent/, () => linkPayloads([stream]));
      if (!read) return;
      assert(read.every(({ length }) => length <= MAX_PAYLOAD_BYTES));
      assert.deepEqual(linkPayloads(random.chunks(stream)), read);
    };
  },
};
