import type { Pins } from "../forks/committee.ts";
import { readProofFile } from "../forks/proof-file.ts";
import { verdictJson, verdictLines } from "../forks/verdict-report.ts";
import { printResult, warn } from "../output.ts";

export interface VerifyFlags extends Pins {
  readonly json?: boolean;
}

export async function verifyProofFile(file: string, flags: VerifyFlags): Promise<void> {
  const { proof, verdict } = readProofFile(file, flags);
  printResult(
    flags,
    verdictJson(proof.fork, verdict),
    verdictLines(proof.fork, verdict).join("\n"),
  );
  if (flags.validatorsHash) return;
  warn(
    "anyone can make a fork with keys of their own. Give --validators-hash the " +
      `validators_hash of the header at height ${proof.fork.height}, from a node that you trust`,
  );
}
