import type { Accountable, Justified, Verdict } from "@quorate/protocols/tenderbake-accountable";
import type { Breach, Watcher } from "../../entrant.ts";

/** The detector's verdicts, level by level up to the first fork, on every correct node's decision. */
function* verdictsOf(machines: readonly Accountable[]): Generator<Verdict> {
  for (let level = 1; ; level++) {
    const deciders = machines.filter((machine) => machine.status.level > level);
    const [examiner] = deciders;
    if (!examiner) return;
    const verdicts = deciders.map((other) => examiner.examine(level, other.decisionAt(level)));
    yield* verdicts;
    if (verdicts.some(({ kind }) => kind === "fork")) return;
  }
}

/** Runs the detector in every run, so that one with no fork shows that it accuses nobody. */
export function watchDecisions(report: (breach: Breach) => void): Watcher<Justified> {
  const machines = new Map<number, Accountable>();
  return {
    handled: (node, machine) => void machines.set(node, machine as Accountable),
    accused: () =>
      [...verdictsOf([...machines.values()])].flatMap((verdict) => {
        if (verdict.kind === "refused")
          report({ property: "decision-justified", detail: verdict.why });
        return verdict.kind === "fork" ? verdict.accused : [];
      }),
  };
}
