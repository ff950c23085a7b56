import { audit, type Proof } from "@quorate/forks/audit";
import type { RpcProvider } from "@quorate/light";
import { UserError } from "@quorate/runtime";
import { commandLine } from "../command-line.ts";
import { readCommitFiles } from "../forks/commit-files.ts";
import { requirePinned } from "../forks/committee.ts";
import { findFork } from "../forks/find-fork.ts";
import { gatewaysOf } from "../forks/gateways.ts";
import { type GatewayReport, interview } from "../forks/interview.ts";
import { readProofFile, requireWritable, writeProofFile } from "../forks/proof-file.ts";
import { verdictJson, verdictLines } from "../forks/verdict-report.ts";
import { print, tell, warn } from "../output.ts";
import type { VerifyFlags } from "./audit-verify.ts";

export interface AuditFlags extends VerifyFlags {
  readonly gateway?: readonly string[];
  readonly validators?: readonly string[];
  readonly proof?: string;
  readonly out?: string;
  /** In milliseconds. */
  readonly deadline: number;
}

function checkUsage({ length: files }: readonly string[], flags: AuditFlags): void {
  if (files !== 0 && files !== 2) throw new UserError(`expected two commit files, got ${files}`);
  if (files > 0 && flags.proof) throw new UserError("give two commit files or --proof, not both");
  if (files === 0 && flags.validators)
    throw new UserError("--validators goes with two commit files");
  if (files === 0 && !flags.proof && !flags.gateway) {
    throw new UserError(
      "give a --gateway that has halted, two that disagree, two commit files, or an earlier --proof",
    );
  }
}

async function startingProof(
  [first, second]: readonly string[],
  gateways: readonly RpcProvider[],
  flags: AuditFlags,
): Promise<Proof> {
  if (flags.proof) return readProofFile(flags.proof, flags).proof;
  const { fork, isFirst } =
    first === undefined || second === undefined
      ? await findFork(gateways, warn, flags)
      : await readCommitFiles([first, second], { files: flags.validators ?? [], gateways, warn });
  requirePinned(fork, flags);
  if (isFirst === false) {
    warn(`the blocks have different parents, so the chain forked below height ${fork.height}`);
  }
  return { fork, polkas: [] };
}

function gatewayLine(
  { url, answered, supplied, failure }: GatewayReport,
  isSettled: boolean,
): string {
  if (answered) return `  ${url} answered, ${supplied ? "with" : "without"} justifications`;
  if (failure) return `  ${failure}`;
  return `  ${url} ${isSettled ? "was not needed" : "did not answer in time"}`;
}

export async function runAudit(commits: readonly string[], flags: AuditFlags): Promise<void> {
  checkUsage(commits, flags);
  const gateways = gatewaysOf(flags.gateway ?? []);
  const out = flags.out ?? flags.proof ?? "fork-proof.json";
  requireWritable(out, flags.proof);
  const start = await startingProof(commits, gateways, flags);
  if (audit(start.fork, start.polkas).missing) {
    if (gateways.length === 0)
      warn("no --gateway was given, so nobody was asked to justify a vote");
    else if (!flags.json) {
      tell(`Asking for justifications, for up to ${flags.deadline / 1000} s`);
    }
  }
  const { proof, reports } = await interview(start, gateways, flags.deadline);
  for (const { url, rejected } of reports) {
    for (const problem of rejected) warn(`ignored from ${url}: ${problem}`);
  }
  await writeProofFile(out, proof);

  const verdict = audit(proof.fork, proof.polkas);
  if (flags.json) {
    const asked = reports.map((report) => ({ ...report, failure: report.failure ?? null }));
    const json = { ...verdictJson(proof.fork, verdict), gateways: asked, proof: out };
    return print(JSON.stringify(json));
  }
  const lines = verdictLines(proof.fork, verdict);
  if (reports.length > 0) lines.push("", "Gateways");
  lines.push(...reports.map((report) => gatewayLine(report, !verdict.missing)));
  lines.push("", "The proof is written. To check it offline:");
  lines.push(`  ${commandLine("audit", "verify", out)}`);
  if (verdict.missing) {
    lines.push("To ask again, or to ask other sites:");
    lines.push(`  ${commandLine("audit", "--proof", out, "--gateway", "URL")}`);
  }
  print(lines.join("\n"));
}
