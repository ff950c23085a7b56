import { applicationNames } from "@quorate/apps";
import { INDEX_PATH } from "@quorate/chain-index";
import { CHAIN_STORE_PATH, parseSigningRecord } from "@quorate/replica";
import { faultIn, messageOf, parseUserFile, UserError } from "@quorate/runtime";
import type { Home } from "./home.ts";

/** All of them, since `--proxy-app` may have chosen another than the config. */
export const APPLICATION_STORES: readonly string[] = applicationNames.map((name) => `data/${name}`);

/** The chain is last: copied or deleted in this order, no other store is ever ahead of it. */
export const STORES: readonly string[] = [
  ...APPLICATION_STORES,
  "data/evidence",
  "data/light",
  INDEX_PATH,
  CHAIN_STORE_PATH,
];

/** The last height in the signing record: zero if it is blank, and undefined if there is none. */
export async function signedHeight({ config, disk }: Home): Promise<number | undefined> {
  const file = config.privValidatorStateFile;
  const bytes = await disk.read(file).catch((cause: unknown) => {
    throw faultIn(file, cause);
  });
  return bytes && (parseUserFile(file, bytes, parseSigningRecord)?.height ?? 0);
}

/** A store's errors name their file and cause, and a stack would add nothing. */
export function plainly(cause: unknown): never {
  throw new UserError(messageOf(cause), { cause });
}
