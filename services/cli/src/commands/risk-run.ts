import { print } from "../output.ts";
import type { RiskFlags } from "./risk-flags.ts";
import { assess } from "./risk-report.ts";
import { readSet } from "./risk-source.ts";
import { describeRisk } from "./risk-text.ts";

/** Powers go beyond what a JSON number holds exactly. */
function quoteBigints(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? `${value}` : value;
}

export async function reportRisk(flags: RiskFlags): Promise<void> {
  const report = assess(await readSet(flags), flags);
  print(flags.json ? JSON.stringify(report, quoteBigints) : describeRisk(report));
  const verdict = report.mix?.quorate;
  if (verdict && !(verdict.safe && verdict.live)) process.exitCode = 1;
}
