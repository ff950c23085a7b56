import { formatNumber } from "@quorate/simulator/report";
import type { Row } from "./measure.ts";

export interface Column {
  readonly heading: string;
  readonly title: string;
  readonly meaning: string;
  of(row: Row): number | undefined;
}

export const COLUMNS: readonly Column[] = [
  {
    heading: "Finality ms",
    title: "Time to finality, ms",
    meaning: "The mean time from a block's proposal to its lasting output at a correct node.",
    of: (row) => row.finalityMs,
  },
  {
    heading: "Blocks/s",
    title: "Blocks a second",
    meaning: "From the first decision on a stable network to the last. More is better.",
    of: (row) => row.blocksPerSecond,
  },
  {
    heading: "Messages",
    title: "Messages per decision",
    meaning: "Sent by all correct nodes, in that same time. A broadcast is one to each other node.",
    of: (row) => row.messagesPerDecision,
  },
  {
    heading: "KiB",
    title: "KiB per decision",
    meaning: "The estimated size of those messages.",
    of: ({ bytesPerDecision: bytes }) => bytes && bytes / 1024,
  },
  {
    heading: "Peak buffer",
    title: "Peak buffer",
    meaning: "The most proposals and votes that one correct node held for undecided blocks.",
    of: (row) => row.peakBuffer,
  },
  {
    heading: "Recovery ms",
    title: "Recovery after a partition, ms",
    meaning: "From when the network is stable again until all correct nodes have a new block.",
    of: (row) => row.recoveryMs,
  },
];

/** Three digits, or the whole number if that has more. */
export function formatFigure(value: number | undefined): string {
  if (value === undefined) return "-";
  return formatNumber(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** Marks a row that was run outside its protocol's assumptions. */
export function starOf({ brokenAssumptions }: Row): string {
  return brokenAssumptions.length > 0 ? " *" : "";
}

/** The headings, and then the cells of each row. */
export function cellsOf(rows: readonly Row[]): string[][] {
  return [
    ["Protocol", "Validators", ...COLUMNS.map(({ heading }) => heading)],
    ...rows.map((row) => [
      row.protocol + starOf(row),
      String(row.validators),
      ...COLUMNS.map((column) => formatFigure(column.of(row))),
    ]),
  ];
}
