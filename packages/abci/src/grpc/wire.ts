import { resolve } from "node:path";
import type { ChannelOptions } from "@grpc/grpc-js";
import { ABCIDefinition } from "@quorate/proto/abci";
import { formatHostPort } from "@quorate/runtime";
import type { AbciAddress } from "../address.ts";
import { type Call, MAX_MESSAGE_BYTES, nameOf } from "../calls.ts";

interface Codec {
  encode(message: unknown): { finish(): Uint8Array };
  decode(bytes: Uint8Array): unknown;
}

type Methods = Readonly<Record<Call, { requestType: Codec; responseType: Codec }>>;

export const METHODS: Methods = ABCIDefinition.methods;

export const COMMON_OPTIONS: ChannelOptions = {
  "grpc.max_receive_message_length": MAX_MESSAGE_BYTES,
  "grpc.enable_channelz": 0,
};

export function targetOf(address: AbciAddress): string {
  return "path" in address ? `unix:${resolve(address.path)}` : `dns:${formatHostPort(address)}`;
}

export function pathOf(call: Call): string {
  return `/${ABCIDefinition.fullName}/${nameOf(call)}`;
}

/** grpc-js carries only bytes, because it hides why a codec failed. */
export function asIs(bytes: Buffer): Buffer {
  return bytes;
}

export function encode(codec: Codec, message: unknown): Buffer {
  const bytes = codec.encode(message).finish();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decode(codec: Codec, bytes: Buffer): unknown {
  return codec.decode(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
}
