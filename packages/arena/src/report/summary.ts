import { counted, describeViolation, formatNumber, listing } from "@quorate/simulator/report";
import type { Tally } from "./tally.ts";

export function summaryAsJson(tally: Tally): string {
  const { trial, runs, heights, traceHash, unexpected, planned, missed, finality } = tally;
  return JSON.stringify({
    runs,
    heights,
    violations: [...unexpected.listed, ...planned.listed].sort((a, b) => a.seed - b.seed),
    omittedViolations: unexpected.omitted + planned.omitted || undefined,
    plannedViolation: trial.breaks,
    missedViolations: missed.count > 0 ? missed.listed : undefined,
    traceHash,
    finality: {
      promised: trial.entrant.finality,
      seen: finality.seen,
      deepestRevocation: finality.deepest?.depth ?? 0,
      lastRevocationAtMs: finality.last?.atMs ?? null,
    },
    brokenAssumptions: tally.brokenAssumptions,
    ...tally.blame.fields,
  });
}

function verdict({ trial, unexpected, planned, missed }: Tally): string {
  const parts = [
    unexpected.count > 0 && counted(unexpected.count, "unexpected violation"),
    missed.count > 0 && `${counted(missed.count, "run")} without the planned violation`,
    planned.count > 0 && `${formatNumber(planned.count)} of ${trial.breaks}, as planned`,
  ];
  return parts.filter(Boolean).join("; ") || "none";
}

/** The totals come last, where a terminal still shows them. */
export function summaryAsText(tally: Tally, cpuSeconds: number): string {
  const { trial, runs, heights, finality } = tally;
  const speed = formatNumber(Number((heights / cpuSeconds).toPrecision(3)));
  return [
    ...listing(tally.planned, (violation) => `${describeViolation(violation)} (as planned)`),
    ...listing(tally.missed, () => `should have violated ${trial.breaks}, and did not`),
    ...listing(tally.unexpected, describeViolation),
    `Protocol    ${trial.protocol}: ${trial.entrant.about}`,
    `Scenario    ${trial.about}`,
    ...(trial.printed ? [`As printed  ${trial.printed}`] : []),
    ...tally.brokenAssumptions.map((how) => `Outside     its assumptions: ${how}`),
    `Runs        ${formatNumber(runs)}`,
    `Heights     ${formatNumber(heights)} simulated, ${speed} per second of CPU`,
    `Finality    ${trial.entrant.finality} promised, ${finality.seen} seen: ${finality.meaning}`,
    `Revoked     ${finality.revocations}`,
    ...tally.blame.lines,
    `Trace hash  ${tally.traceHash}`,
    `Violations  ${verdict(tally)}`,
  ].join("\n");
}
