import { type PublicKey, utf8 } from "@quorate/crypto";
import { messageOf, parseUserFile, type ServiceContext, UserError } from "@quorate/runtime";
import { fromJson, parseJsonFile, publicKeySchema, publicKeyToJson } from "@quorate/types";
import { z } from "zod";

type Disk = ServiceContext["disk"];

/** The remote signer's public key, so that the node can start without the signer. */
export const KNOWN_KEY_PATH = "data/remote_signer.json";

const schema = z.object({
  format_version: z.literal(1, "expected 1; a later release may have written this file"),
  pub_key: publicKeySchema,
});

export async function readKnownKey(disk: Disk): Promise<PublicKey | undefined> {
  const bytes = await disk.read(KNOWN_KEY_PATH);
  if (!bytes) return undefined;
  try {
    const parse = (text: string): PublicKey => fromJson(schema, parseJsonFile(text), "").pub_key;
    return parseUserFile(disk.locate(KNOWN_KEY_PATH), bytes, parse);
  } catch (cause) {
    const advice = "Without this file, the node learns the key from the next signer.";
    throw new UserError(`${messageOf(cause)}. ${advice}`, { cause });
  }
}

export function rememberKey(disk: Disk, key: PublicKey): Promise<void> {
  const json = { format_version: 1, pub_key: publicKeyToJson(key) };
  return disk.replace(KNOWN_KEY_PATH, utf8(`${JSON.stringify(json, null, 2)}\n`));
}
