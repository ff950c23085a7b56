import { type Line, plotLines } from "../plots/lines.ts";
import { BLUE, ORANGE } from "../plots/svg.ts";
import { hundredths, paragraphs, table, whole } from "../report/format.ts";
import { hardware } from "../report/hardware.ts";
import type { Output } from "../report/output.ts";
import { SCENARIOS } from "../scenarios.ts";
import { spread } from "../statistics.ts";
import type { Reading, Soak } from "./soak.ts";

type Figure = (reading: Reading) => number;

/** Medians, since collecting garbage makes memory rise and fall. */
export function thirds(values: readonly number[]): { first: number; last: number } {
  const count = Math.max(1, Math.floor(values.length / 3));
  return {
    first: spread(values.slice(0, count)).median,
    last: spread(values.slice(-count)).median,
  };
}

function outcome({ load, failure }: Soak): string {
  if (!load) return `FAILED: ${failure}`;
  const { txs, blocks, latency, refusals, failures, unsent } = load;
  return [
    `${whole(txs)} transactions in ${whole(blocks)} blocks.`,
    latency
      ? `Time to commit: median ${whole(latency.medianMs)} ms, 99th percentile ${whole(latency.p99Ms)} ms.`
      : [],
    Object.entries({ ...refusals, ...failures }).map(
      ([reason, count]) => `${whole(count)} not accepted: ${reason}.`,
    ),
    unsent > 0 ? `${whole(unsent)} were not sent.` : [],
  ]
    .flat()
    .join("\n");
}

export function soakOutput(soak: Soak): Output {
  const { network, rate, readings, diskGiB, load } = soak;
  const names = readings[0]?.memory.map(({ name }) => name) ?? [];
  const memory =
    (index: number, key: "residentMiB" | "anonymousMiB"): Figure =>
    (reading) =>
      reading.memory[index]?.[key] ?? Number.NaN;
  const row = (title: string, figure: Figure, format = whole): string[] => {
    const values = readings.map(figure);
    const { first, last } = thirds(values);
    return [
      title,
      format(first),
      format(last),
      hundredths(last / first),
      format(Math.max(...values)),
    ];
  };
  const line = (name: string, colour: string, figure: Figure): Line => ({
    name,
    colour,
    points: readings.map((reading) => [reading.minutes, figure(reading)]),
  });
  const { description } = SCENARIOS[network];
  const minutes = readings.at(-1)?.minutes.toFixed(1);
  return {
    name: "soak",
    data: { hardware: hardware(), ...soak },
    markdown: paragraphs(
      `${hardware()}.\n\`${description}\` for ${minutes} minutes at ${whole(rate)} transactions ` +
        `a second. The disk's free space fell by ${diskGiB.toFixed(1)} GiB.`,
      outcome(soak),
      table(
        ["Median", "First third", "Last third", "Ratio", "Most"],
        [
          row("Transactions a second", (reading) => reading.txsPerSecond),
          row("Cores", (reading) => reading.cores, hundredths),
          ...names.flatMap((name, index) => [
            row(`${name}, resident MiB`, memory(index, "residentMiB")),
            row(`${name}, anonymous MiB`, memory(index, "anonymousMiB")),
          ]),
        ],
      ),
    ),
    plots: {
      "soak-throughput.svg": plotLines(`Throughput of ${description}`, "Transactions a second", [
        line("committed", BLUE, (reading) => reading.txsPerSecond),
      ]),
      "soak-memory.svg": plotLines(
        `Memory of each process of ${description}`,
        "MiB",
        names.flatMap((_, index) => [
          line("resident", BLUE, memory(index, "residentMiB")),
          line("anonymous", ORANGE, memory(index, "anonymousMiB")),
        ]),
      ),
    },
    failed: !load || Object.keys(load.failures).length > 0,
  };
}
