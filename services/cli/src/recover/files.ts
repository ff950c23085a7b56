import { closeSync, openSync, readSync } from "node:fs";
import { link, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { MAX_PROOF_BYTES } from "@quorate/forks/audit";
import {
  type Certificate,
  type Plan,
  parseCertificate,
  parsePlan,
  type Tally,
  type Threshold,
  verifyCertificate,
  verifyPlan,
} from "@quorate/forks/recovery";
import { decodeText, messageOf, UserError } from "@quorate/runtime";
import { createFolder, syncFolder } from "@quorate/storage";
import { check, InvalidDataError } from "@quorate/types";
import { isPresent } from "../home/files.ts";
import { printable } from "../http.ts";

/** A proof, and as much again for the sets, headers and signatures around it. */
const MAX_FILE_BYTES = 2 * MAX_PROOF_BYTES;
const CHUNK_BYTES = 64 * 1024;

/** Names the file in a fault of its contents, or of reading it. */
export function faultIn(name: string, error: unknown): unknown {
  const isExpected =
    error instanceof InvalidDataError || (error instanceof Error && "syscall" in error);
  return isExpected ? new UserError(printable(`${name}: ${messageOf(error)}`)) : error;
}

/** Counts as it reads, since a pipe or a device has no size. */
function readAtMost(file: string, maxBytes: number): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let total = 0; ; ) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(chunks);
      total += length;
      check(total <= maxBytes, `it is larger than ${maxBytes} bytes`);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
  } finally {
    closeSync(descriptor);
  }
}

export function readRecoveryFile<Value>(
  file: string,
  parse: (text: string) => Value,
  maxBytes = MAX_FILE_BYTES,
): Value {
  try {
    return parse(decodeText(readAtMost(file, maxBytes)));
  } catch (error) {
    throw faultIn(file, error);
  }
}

export function readVerifiedPlan(file: string): { plan: Plan; threshold: Threshold } {
  return readRecoveryFile(file, (text) => {
    const plan = parsePlan(text);
    return { plan, threshold: verifyPlan(plan) };
  });
}

export function readVerifiedCertificate(file: string): Certificate & { tally: Tally } {
  return readRecoveryFile(file, (text) => {
    const certificate = parseCertificate(text);
    return { ...certificate, tally: verifyCertificate(certificate) };
  });
}

/** Whole or not at all, and durably. False, with nothing changed, if the file holds other text. */
export async function createFile(path: string, text: string): Promise<boolean> {
  const file = resolve(path);
  await createFolder(dirname(file));
  const unfinished = `${file}.${process.pid}.unfinished`;
  try {
    await writeFile(unfinished, text, { flush: true });
    // Unlike a rename, this fails if another run has got there first.
    await link(unfinished, file).catch((error: NodeJS.ErrnoException) => {
      // The file systems of memory sticks have no links.
      if (error.code !== "EPERM" && error.code !== "ENOTSUP") throw error;
      return writeFile(file, text, { flag: "wx", flush: true });
    });
  } catch (error) {
    if (!isPresent(file)) throw error;
    if (!Buffer.from(text).equals(await readFile(file))) return false;
  } finally {
    await rm(unfinished, { force: true });
  }
  await syncFolder(dirname(file));
  return true;
}

export async function writeOutput(file: string, text: string): Promise<void> {
  if (file === "") throw new UserError("--out: expected the path of a file");
  if (await createFile(file, text)) return;
  throw new UserError(`--out: ${file} exists, and nothing is ever overwritten; choose another`);
}
