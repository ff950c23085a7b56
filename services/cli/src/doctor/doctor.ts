import { printResult } from "../output.ts";
import { examineHome } from "./home.ts";
import { examineNode } from "./node.ts";
import { Report } from "./report.ts";

export interface DoctorFlags {
  readonly home: string | undefined;
  readonly node?: URL;
  /** In seconds. */
  readonly wait: number;
  readonly json?: boolean;
}

export async function doctor(flags: DoctorFlags): Promise<void> {
  const { home, node } = flags;
  const report = new Report();
  const waitMs = flags.wait * 1000;
  const genesis = home === undefined ? undefined : await examineHome(home, waitMs, report);
  if (node) await report.attempt("process", () => examineNode(node, genesis, waitMs, report));
  const healthy = report.problemCount === 0;
  printResult(flags, { healthy, findings: report.findings }, report.text);
  if (!healthy) process.exitCode = 1;
}
