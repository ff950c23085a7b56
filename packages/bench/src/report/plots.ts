import type { Phase } from "../parts.ts";
import { type Bar, plotBars } from "../plots/bars.ts";
import { BLUE, GREY, ORANGE } from "../plots/svg.ts";
import { type Results, type Run, runsOf, spreadOf } from "../results.ts";
import { type Engine, SCENARIOS, type ScenarioName } from "../scenarios.ts";

const COLOURS: Record<Engine, string> = { quorate: BLUE, cometbft: ORANGE, floor: GREY };

/** Each Quorate network, and then what it is compared with. */
const ORDER: readonly ScenarioName[] = [
  "floor",
  "quorate-noop",
  "cometbft-noop",
  "cometbft-prompt",
  "cometbft-default-noop",
  "quorate-kvstore",
  "cometbft-kvstore",
  "cometbft-default-kvstore",
  "quorate-sentries",
  "quorate-split",
  "cometbft-sentries",
];

export function reportPlots(results: Results): Record<string, string> {
  const bars = (phase: Phase, figure: (run: Run) => number | undefined): Bar[] =>
    ORDER.flatMap((scenario) => {
      const { engine, description } = SCENARIOS[scenario];
      const value = spreadOf(runsOf(results, scenario, phase), figure);
      const name = engine === "quorate" ? `Quorate ${description}` : description;
      return value ? { name, colour: COLOURS[engine], value } : [];
    });
  const plots: [file: string, title: string, unit: string, bars: Bar[]][] = [
    [
      "throughput",
      "Peak throughput of four validators",
      "Transactions of 1 KiB a second",
      bars("peak", (run) => run.txsPerSecond),
    ],
    [
      "cpu",
      "Processor time at peak, of the whole network",
      "Microseconds for each transaction",
      bars("peak", (run) => run.cpuMicrosecondsPerTx),
    ],
    [
      "latency-median",
      "Median time from submission to commit",
      "Milliseconds",
      bars("latency", (run) => run.latency?.medianMs),
    ],
    [
      "latency-p99",
      "99th percentile of the time from submission to commit",
      "Milliseconds",
      bars("latency", (run) => run.latency?.p99Ms),
    ],
  ];
  return Object.fromEntries(
    plots
      .filter((plot) => plot[3].length > 0)
      .map(([file, ...plot]) => [`${file}.svg`, plotBars(...plot)]),
  );
}
