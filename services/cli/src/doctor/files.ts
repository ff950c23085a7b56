import { statfs } from "node:fs/promises";
import { addressOf } from "@quorate/crypto";
import { readNodeKey, readValidatorKey } from "@quorate/runtime";
import { isPresent } from "../home/files.ts";
import type { Home } from "../operate/home.ts";
import { signedHeight } from "../operate/stores.ts";
import type { Report } from "./report.ts";

const MIB = 1024 * 1024;
/** A block of the default largest size, 21 MiB, with its results and the application's writes. */
const LEAST_FREE_BYTES = 64 * MIB;

export async function checkDisk({ home, disk }: Home, report: Report): Promise<void> {
  const folder = ["data/chain", "data"].map(disk.locate).find(isPresent) ?? home;
  const { bavail, bsize } = await statfs(folder);
  const free = `${Math.floor((bavail * bsize) / MIB)} MiB free`;
  if (bavail * bsize >= LEAST_FREE_BYTES) return report.add("ok", "disk", free);
  report.add(
    "problem",
    "disk",
    `the disk of ${folder} is full or nearly so, with ${free}. A node stops when a write fails; ` +
      "make room and start it again.",
  );
}

export interface Signing {
  /** Undefined if the key is a remote signer's, or cannot be read. */
  readonly address: Uint8Array | undefined;
  /** The last height in the signing record. */
  readonly height: number;
}

export function hasRemoteSigner({ config }: Home): boolean {
  return config.privValidatorLaddr !== undefined;
}

/** Undefined for a home that does not sign. */
export async function checkKeys(home: Home, report: Report): Promise<Signing | undefined> {
  const { privValidatorKeyFile: keyFile, privValidatorStateFile: recordFile } = home.config;
  await report.attempt("keys", () => readNodeKey(home));
  const height = (await report.attempt("signing-record", () => signedHeight(home))) ?? 0;
  if (hasRemoteSigner(home)) return { address: undefined, height };
  if (!isPresent(keyFile) && !isPresent(recordFile)) {
    report.add("note", "keys", "there is no validator key, so this home can run only as a sentry");
    return undefined;
  }
  const key = await report.attempt("keys", () => readValidatorKey(home));
  if (!isPresent(recordFile)) {
    report.add(
      "problem",
      "signing-record",
      `${recordFile} is missing, and the validator will not start without it. Bring it from ` +
        "where the key was last used.",
    );
  }
  return { address: key && addressOf(key.publicKey), height };
}
