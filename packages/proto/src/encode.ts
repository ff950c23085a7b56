import { BinaryWriter } from "@bufbuild/protobuf/wire";

/** A writer that has grown beyond this is let go. */
const MAX_KEPT_BYTES = 4 * 1024 * 1024;

export interface Encoder<Message> {
  encode(message: Message, writer?: BinaryWriter): { finish(): Uint8Array };
}

let spare: BinaryWriter | undefined;

/** Reuses one writer. A new one doubles its buffer over and over, which costs more than encoding. */
export function encodeProto<Message>(codec: Encoder<Message>, message: Message): Uint8Array {
  const writer = spare ?? new BinaryWriter();
  // A writer that an error leaves half full is not put back.
  spare = undefined;
  const bytes = codec.encode(message, writer).finish();
  if (bytes.length <= MAX_KEPT_BYTES) spare = writer;
  return bytes;
}
