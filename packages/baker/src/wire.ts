import { utf8 } from "@quorate/crypto";
import { type Message, REPLY_LIMITS } from "@quorate/protocols/tenderbake";
import { z } from "zod";
import { SIGNATURE } from "./committee.ts";
import { MAX_PAYLOAD_CHARS } from "./payload.ts";

/** Above the longest answer to a pull: 1 MiB of payloads, one payload more, and certificates. */
export const MAX_MESSAGE_BYTES = 2 * 1024 * 1024;

/** The length is checked first, or a long list would cost an error for each of its items. */
function listOf<Item>(item: z.ZodType<Item>, most: number): z.ZodType<Item[]> {
  return z.custom<unknown[]>((it) => Array.isArray(it) && it.length <= most).pipe(z.array(item));
}

function messageSchema(bakers: number): z.ZodType<Message> {
  const hash = z.string().regex(/^[0-9a-f]{64}$/i);
  const [count, ordinal] = [z.int().min(0), z.int().min(1)];
  const payload = z.string().max(MAX_PAYLOAD_CHARS);
  const type = z.enum(["propose", "preendorse", "endorse"]);
  const subject = z.object({ type, level: ordinal, round: ordinal, parent: hash, digest: hash });
  const signature = z.object({ signer: count.lt(bakers), signature: z.string().regex(SIGNATURE) });
  const certificate = z.object({ subject, signatures: listOf(signature, bakers) });
  const block = z.object({ payload, certificate });
  const signed = signature.extend({ subject, preendorsements: certificate.nullable() });
  const fitness = z.object({ level: ordinal, endorsableRound: count, headRound: count });
  return z.discriminatedUnion("kind", [
    signed.extend({
      kind: z.literal("propose"),
      payload,
      parentCertificate: certificate.nullable(),
    }),
    signed.extend({ kind: z.literal("vote") }),
    z.object({ kind: z.literal("preendorsements"), endorsable: block }),
    z.object({ kind: z.literal("pull"), fitness }),
    z.object({
      kind: z.literal("chain"),
      base: certificate.nullable(),
      blocks: listOf(block, REPLY_LIMITS.blocks),
      endorsable: block.nullable(),
      hasMore: z.boolean(),
    }),
  ]);
}

export function encodeMessage(message: Message): Uint8Array {
  return utf8(JSON.stringify(message));
}

/** The decoder gives undefined for what no correct baker sends. */
export function messageDecoder(bakers: number): (bytes: Uint8Array) => Message | undefined {
  const schema = messageSchema(bakers);
  const decoder = new TextDecoder();
  return (bytes) => {
    if (bytes.length > MAX_MESSAGE_BYTES) return undefined;
    try {
      return schema.safeParse(JSON.parse(decoder.decode(bytes))).data;
    } catch {
      return undefined;
    }
  };
}
