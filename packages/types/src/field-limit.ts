import { BinaryReader } from "@bufbuild/protobuf/wire";
import { check } from "./invalid-data.ts";

/**
 * A decoder that gives up after about `maxFields` fields, at any depth. A generated decoder builds
 * whole lists before anything is checked, and empty items take hundreds of times their size.
 */
export function withFieldLimit<Message>(
  codec: { decode(reader: BinaryReader): Message },
  maxFields: number,
): { decode(bytes: Uint8Array): Message } {
  return {
    decode(bytes) {
      const reader = new BinaryReader(bytes);
      const read = reader.uint32.bind(reader);
      // A field takes one such read for its tag, and at most one for its length or value.
      let readsLeft = 2 * maxFields;
      reader.uint32 = () => {
        check(readsLeft-- > 0, "a message has too many fields");
        return read();
      };
      return codec.decode(reader);
    },
  };
}
