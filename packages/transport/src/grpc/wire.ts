import { type ChannelOptions, Metadata, type StatusObject, status } from "@grpc/grpc-js";
import { encodeProto } from "@quorate/proto/encode";
import { messageOf } from "@quorate/runtime";
import {
  CallError,
  type CallErrorCode,
  type Codec,
  type MethodDefinition,
  type ServiceDefinition,
} from "../calls.ts";

/** Twice the largest block, since its results can outgrow it. */
export const MAX_MESSAGE_BYTES = 200 * 1024 * 1024;

export const COMMON_OPTIONS: ChannelOptions = {
  "grpc.max_receive_message_length": MAX_MESSAGE_BYTES,
  "grpc.max_send_message_length": MAX_MESSAGE_BYTES,
  // A frozen process is noticed within 12 s; one that is merely busy has 10 s to answer.
  "grpc.keepalive_time_ms": 2000,
  "grpc.keepalive_timeout_ms": 10_000,
  "grpc.enable_channelz": 0,
};

const STATUS_OF: Readonly<Record<CallErrorCode, status>> = {
  unavailable: status.UNAVAILABLE,
  deadline: status.DEADLINE_EXCEEDED,
  "not-found": status.NOT_FOUND,
  invalid: status.INVALID_ARGUMENT,
  exhausted: status.RESOURCE_EXHAUSTED,
  internal: status.INTERNAL,
};

/** Marks a service's own errors: grpc-js also says INTERNAL of some broken connections. */
const FROM_SERVICE = "quorate-error";
/** The text travels percent-encoded in a header, and Node takes 64 KiB of those. */
const MAX_ERROR_CHARS = 4096;

export function toStatus(error: CallError): StatusObject {
  const metadata = new Metadata();
  metadata.set(FROM_SERVICE, "1");
  // Passing through UTF-8 mends a lone surrogate, on which grpc-js would throw.
  const details = Buffer.from(error.message.slice(0, MAX_ERROR_CHARS)).toString();
  return { code: STATUS_OF[error.code], details, metadata };
}

export function fromStatus({ code, details, metadata }: StatusObject, target: string): CallError {
  const codes = Object.keys(STATUS_OF) as CallErrorCode[];
  const known = codes.find((name) => STATUS_OF[name] === code) ?? "unavailable";
  if (metadata.get(FROM_SERVICE).length > 0) return new CallError(known, details);
  return new CallError(known === "internal" ? "unavailable" : known, `${target}: ${details}`);
}

export function pathOf(service: ServiceDefinition, method: MethodDefinition): string {
  return `/${service.fullName}/${method.name}`;
}

/** grpc-js carries only bytes, because it hides why a codec failed. */
export function asIs(bytes: Buffer): Buffer {
  return bytes;
}

export function encode(codec: Codec<unknown>, message: unknown): Buffer {
  const bytes = encodeProto(codec, message);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decode(codec: Codec<unknown>, bytes: Buffer): unknown {
  try {
    return codec.decode(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    throw new CallError("invalid", `malformed message: ${messageOf(error)}`);
  }
}
