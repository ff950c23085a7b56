import { compareBytes, toHex } from "@quorate/crypto";
import {
  type Plan,
  type PlanSignature,
  parseSignature,
  planHash,
  renderCertificate,
  tallySignatures,
  verifyPlanSignature,
} from "@quorate/forks/recovery";
import { UserError } from "@quorate/runtime";
import { check } from "@quorate/types";
import { printResult } from "../output.ts";
import { describePlan, memberLine, planSummary } from "./describe.ts";
import { readRecoveryFile, readVerifiedPlan, writeOutput } from "./files.ts";

export interface CertifyFlags {
  readonly out: string;
  readonly json?: boolean;
}

const MAX_SIGNATURE_BYTES = 64 * 1024;

function readSignatures(plan: Plan, files: readonly string[]): PlanSignature[] {
  const hash = planHash(plan);
  const sources = new Map<string, string>();
  const read = (file: string, text: string): PlanSignature => {
    const signed = parseSignature(text);
    const signer = toHex(verifyPlanSignature(plan, signed, hash).address);
    check(!sources.has(signer), `${signer} has signed already, in ${sources.get(signer)}`);
    sources.set(signer, file);
    return signed;
  };
  return files
    .map((file) => readRecoveryFile(file, (text) => read(file, text), MAX_SIGNATURE_BYTES))
    .sort((a, b) => compareBytes(a.address, b.address));
}

export async function certify(
  planFile: string,
  signatureFiles: readonly string[],
  flags: CertifyFlags,
): Promise<void> {
  const { plan } = readVerifiedPlan(planFile);
  const certificate = { plan, signatures: readSignatures(plan, signatureFiles) };
  const tally = tallySignatures(certificate);
  const count = `${tally.signed} voting power has signed, and ${tally.needed} is needed`;
  if (tally.signed < tally.needed) {
    const missing = tally.missing.map(memberLine).join("\n");
    throw new UserError(`recovery waits: ${count}. These have not signed:\n${missing}`);
  }
  await writeOutput(flags.out, renderCertificate(certificate));
  printResult(
    flags,
    { ...planSummary(plan, tally), signedPower: String(tally.signed), out: flags.out },
    `${describePlan(plan, tally)}\n\nCertified: ${count}.\n` +
      `Wrote ${flags.out}. Every operator now runs \`quorate recover apply\` with it.`,
  );
}
