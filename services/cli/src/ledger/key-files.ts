import { resolve } from "node:path";
import { addressOf, type PrivateKey, toHex } from "@quorate/crypto";
import { readUserFile, UserError } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { parseKeyFile } from "@quorate/types";
import { isPresent } from "../home/files.ts";

/** A path has a dot or a slash, so it is never taken for a name. */
export const KEY_NAME = /^\w[\w-]{0,63}$/;

export function keysFolderOf(home: string): string {
  return resolve(home, "keys");
}

export function keyFileOf(home: string, nameOrFile: string): string {
  const isName = KEY_NAME.test(nameOrFile);
  return isName ? resolve(keysFolderOf(home), `${nameOrFile}.json`) : resolve(nameOrFile);
}

export async function keyNamesIn(home: string): Promise<string[]> {
  const folder = keysFolderOf(home);
  return (await createFileDisk(folder).list(folder))
    .flatMap((file) => (file.endsWith(".json") ? file.slice(0, -".json".length) : []))
    .filter((name) => KEY_NAME.test(name));
}

export function readKeyFile(file: string): PrivateKey {
  if (!isPresent(file)) throw new UserError(`the key file ${file} does not exist`);
  return readUserFile(file, parseKeyFile);
}

export function addressOfKey({ publicKey }: PrivateKey): string {
  return toHex(addressOf(publicKey));
}

export function asAddress(text: string): string | undefined {
  return /^(?:0x)?([0-9a-f]{40})$/i.exec(text.trim())?.[1]?.toUpperCase();
}

/** Takes an address, a key's name or a key file. */
export function resolveAddress(home: string, text: string): string {
  const address = asAddress(text);
  if (address !== undefined) return address;
  const file = keyFileOf(home, text);
  if (text !== "" && isPresent(file)) return addressOfKey(readKeyFile(file));
  throw new UserError(
    `${JSON.stringify(text)} is not an address of 40 hex digits, and there is no key file ${file}`,
  );
}
