import { toHex } from "@quorate/crypto";
import { printResult } from "../output.ts";
import { describePlan, planSummary } from "./describe.ts";
import { readVerifiedCertificate } from "./files.ts";
import { checkTransactions } from "./transactions-file.ts";

export interface VerifyFlags {
  readonly transactions?: string;
  readonly json?: boolean;
}

export async function verify(file: string, flags: VerifyFlags): Promise<void> {
  const { plan, tally } = readVerifiedCertificate(file);
  if (flags.transactions !== undefined) await checkTransactions(flags.transactions, plan);
  const validatorsHash = toHex(plan.proof.fork.validators.hash);
  const lines = [
    describePlan(plan, tally),
    "",
    `The certificate is valid: ${tally.signed} voting power has signed.`,
    ...(flags.transactions === undefined ? [] : ["The file of transactions is the plan's."]),
    "Anyone can make one with keys of their own. It is your chain's only if your header at height " +
      `${plan.restart.height} has the validators hash ${validatorsHash}.`,
  ];
  const json = { ...planSummary(plan, tally), signedPower: String(tally.signed), validatorsHash };
  printResult(flags, json, lines.join("\n"));
}
