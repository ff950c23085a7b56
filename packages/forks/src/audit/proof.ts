import { mapKey, utf8 } from "@quorate/crypto";
import {
  type CommitJson,
  check,
  commitHash,
  commitSchema,
  commitToJson,
  field,
  fromJson,
  MAX_CHAIN_ID_BYTES,
  parseJsonFile,
} from "@quorate/types";
import * as z from "zod";
import { type Fork, verifyFork } from "../fork.ts";
import { type ForkJson, forkSchema, forkToJson } from "../fork-json.ts";
import { naming } from "../naming.ts";
import type { Polka } from "../polka.ts";
import { MAX_POLKAS } from "./dossier.ts";
import { polkaChecker } from "./polka-checker.ts";
import { audit, type Verdict } from "./verdict.ts";

const FORMAT = "quorate-fork-proof";
const VERSION = 1;

/** Twice the largest proof that an audit writes, and some more, since UTF-16 doubles a file. */
export const MAX_PROOF_BYTES = 96 * 1024 * 1024;

/** It states no verdict, so that there is none to believe. */
export interface Proof {
  readonly fork: Fork;
  readonly polkas: readonly Polka[];
}

export interface ProofJson {
  format: string;
  version: number;
  fork: ForkJson;
  justifications: CommitJson[];
}

export function proofToJson({ fork, polkas }: Proof): ProofJson {
  const justifications = polkas.map(commitToJson);
  return { format: FORMAT, version: VERSION, fork: forkToJson(fork), justifications };
}

/** Checks the form only. The first fault is reported, so a newer version is named as the cause. */
export const proofSchema: z.ZodType<Proof> = field
  .object({
    format: z.literal(FORMAT, field.expecting(`"${FORMAT}"; is this the proof of an audit?`)),
    version: field.smallInteger(1, 2 ** 31 - 1).transform(
      field.checked((version) => {
        const remedy = `this release reads up to ${VERSION}, so upgrade quorate`;
        check(version <= VERSION, `the proof has format version ${version}, and ${remedy}`);
      }),
    ),
    fork: forkSchema,
    // Read as empty, a lost list would accuse those whom it clears.
    justifications: z
      .custom(Array.isArray, field.expecting("a list"))
      .pipe(field.list(commitSchema, MAX_POLKAS)),
  })
  .transform(({ fork, justifications }) => ({ fork, polkas: justifications }));

export function renderProof(proof: Proof): string {
  return `${JSON.stringify(proofToJson(proof), null, 2)}\n`;
}

/** Checks the form only. */
export function parseProof(text: string): Proof {
  check(text.length <= MAX_PROOF_BYTES, `the proof is larger than ${MAX_PROOF_BYTES} bytes`);
  return fromJson(proofSchema, parseJsonFile(text), "");
}

/** Throws, naming the part that fails. Whether the committee is the chain's is for the caller to know. */
export function verifyProof({ fork, polkas }: Proof): Verdict {
  const isShort = utf8(fork.chainId).length <= MAX_CHAIN_ID_BYTES;
  check(isShort, `the chain id is longer than ${MAX_CHAIN_ID_BYTES} bytes`);
  verifyFork(fork);
  const verify = polkaChecker(fork);
  const places = new Map<string, number>();
  for (const [index, polka] of polkas.entries()) {
    naming(`justifications[${index}]`, () => {
      verify(polka);
      const hash = mapKey(commitHash(polka));
      check(!places.has(hash), `repeats justifications[${places.get(hash)}]`);
      places.set(hash, index);
    });
  }
  return audit(fork, polkas);
}
