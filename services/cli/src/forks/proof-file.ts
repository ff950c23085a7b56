import { accessSync, constants } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  MAX_PROOF_BYTES,
  type Proof,
  parseProof,
  renderProof,
  type Verdict,
  verifyProof,
} from "@quorate/forks/audit";
import { messageOf, readUserFile, UserError } from "@quorate/runtime";
import { isPresent, saveText } from "../home/files.ts";
import { type Pins, requirePinned } from "./committee.ts";

export function readProofFile(
  file: string,
  pins: Pins = {},
): { readonly proof: Proof; readonly verdict: Verdict } {
  const parse = (text: string): ReturnType<typeof readProofFile> => {
    const proof = parseProof(text);
    requirePinned(proof.fork, pins);
    return { proof, verdict: verifyProof(proof) };
  };
  return readUserFile(file, parse, { maxBytes: MAX_PROOF_BYTES });
}

/** An earlier proof may hold the only copy of a justification, so only its sequel replaces it. */
export function requireWritable(file: string, continued: string | undefined): void {
  const isContinued = continued !== undefined && resolve(continued) === resolve(file);
  if (isPresent(file) && !isContinued) {
    throw new UserError(`${file} exists: add to it with --proof, or name another file with --out`);
  }
  try {
    accessSync(dirname(resolve(file)), constants.W_OK);
  } catch (error) {
    throw new UserError(`cannot write ${file}: ${messageOf(error)}`);
  }
}

export function writeProofFile(file: string, proof: Proof): Promise<void> {
  return saveText(resolve(file), renderProof(proof));
}
