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
import { readUserFile, UserError } from "@quorate/runtime";
import { createFolder, syncFolder } from "@quorate/storage";
import { isPresent } from "../home/files.ts";

/** A proof, and as much again for the sets, headers and signatures around it. */
const MAX_FILE_BYTES = 2 * MAX_PROOF_BYTES;

export function readRecoveryFile<Value>(
  file: string,
  parse: (text: string) => Value,
  maxBytes = MAX_FILE_BYTES,
): Value {
  return readUserFile(file, parse, { maxBytes });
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
