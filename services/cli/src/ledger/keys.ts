import { randomUUID } from "node:crypto";
import { link, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { generatePrivateKey, type KeyType } from "@quorate/crypto";
import { UserError } from "@quorate/runtime";
import { syncFolder } from "@quorate/storage";
import { publicKeyToJson, renderValidatorKey } from "@quorate/types";
import { saveText } from "../home/files.ts";
import { printResult } from "../output.ts";
import {
  addressOfKey,
  asAddress,
  KEY_NAME,
  keyFileOf,
  keyNamesIn,
  keysFolderOf,
  readKeyFile,
} from "./key-files.ts";

interface KeysFlags {
  readonly home: string;
  readonly json?: boolean;
}

function describe(file: string) {
  const key = readKeyFile(file);
  return { address: addressOfKey(key), pubKey: publicKeyToJson(key.publicKey), file };
}

/** A link fails if its name is taken, so not even two commands at once can overwrite a key. */
async function saveNew(file: string, text: string): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  await saveText(draft, text);
  try {
    await link(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    throw new UserError(`${file} exists, and a key is never overwritten; choose another name`);
  } finally {
    await rm(draft);
  }
  await syncFolder(dirname(file));
}

export async function addKey(name: string, flags: KeysFlags & { keyType: KeyType }): Promise<void> {
  if (!KEY_NAME.test(name) || asAddress(name)) {
    const expected = "up to 64 letters, digits, - and _, that are not an address";
    throw new UserError(`a key's name is ${expected}; got ${JSON.stringify(name)}`);
  }
  const file = keyFileOf(flags.home, name);
  await saveNew(file, renderValidatorKey(generatePrivateKey(flags.keyType)));
  const key = describe(file);
  const text = `address  ${key.address}\nfile     ${file}\n\nThe file is not encrypted, and is the only copy.`;
  printResult(flags, { name, ...key }, text);
}

export function showKey(nameOrFile: string, flags: KeysFlags): void {
  const key = describe(keyFileOf(flags.home, nameOrFile));
  printResult(flags, key, key.address);
}

export async function listKeys(flags: KeysFlags): Promise<void> {
  const folder = keysFolderOf(flags.home);
  const names = await keyNamesIn(flags.home);
  const keys = names.map((name) => ({ name, ...describe(keyFileOf(flags.home, name)) }));
  const lines = keys.map(({ name, address }) => `${address}  ${name}`);
  printResult(flags, { keys }, lines.join("\n") || `There are no keys in ${folder}`);
}
