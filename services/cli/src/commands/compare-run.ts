import { writeFileSync } from "node:fs";
import { type Conditions, type Entrant, PROTOCOLS } from "@quorate/arena";
import {
  comparisonAsJson,
  comparisonAsPage,
  comparisonAsText,
  isFailure,
  measure,
  type Row,
} from "@quorate/arena/compare";
import { USUAL } from "@quorate/arena/scenario-file";
import { commandLine } from "../command-line.ts";
import { print, tell } from "../output.ts";
import { choose, readScenarioFile } from "./sim-choices.ts";
import { printList, requireWritablePage } from "./sim-output.ts";
import { ProgressBar } from "./sim-progress.ts";

export interface CompareFlags {
  readonly protocols?: readonly string[];
  readonly validators?: readonly number[];
  readonly scenarioFile?: string;
  readonly seed: number;
  readonly runs: number;
  readonly html?: string;
  readonly json?: boolean;
  readonly list?: boolean;
}

/** At 64, a protocol that echoes every vote would take a minute by itself. */
const USUAL_SIZES = [4, 16, 32];

/** The same conditions at each size, from the smallest. */
function networksOf(flags: CompareFlags, entrants: ReadonlyMap<string, Entrant>): Conditions[] {
  const { scenarioFile } = flags;
  const sizes = flags.validators?.toSorted((a, b) => a - b);
  if (scenarioFile === undefined) {
    return (sizes ?? USUAL_SIZES).map((validators) => ({ ...USUAL, validators }));
  }
  return (sizes ?? [undefined]).map((size) => readScenarioFile(scenarioFile, entrants, size));
}

function replayOf({ protocols, validators, scenarioFile, seed, runs }: CompareFlags): string {
  const flags = { protocols, validators, "scenario-file": scenarioFile, seed, runs };
  const words = Object.entries(flags).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
  return commandLine("compare", ...words);
}

async function measureAll(
  entrants: ReadonlyMap<string, Entrant>,
  networks: readonly Conditions[],
  flags: CompareFlags,
): Promise<Row[]> {
  const rows: Row[] = [];
  const bar = new ProgressBar(entrants.size * networks.length * flags.runs);
  try {
    for (const [protocol, entrant] of entrants) {
      for (const conditions of networks) {
        bar.show(rows.length * flags.runs, rows.filter(isFailure).length);
        rows.push(await measure(protocol, entrant, conditions, flags));
      }
    }
  } catch (cause) {
    throw new Error(`the simulator failed; replay: ${replayOf(flags)}`, { cause });
  } finally {
    bar.clear();
  }
  return rows;
}

export async function runCompare(flags: CompareFlags): Promise<void> {
  const { protocols = [...PROTOCOLS.keys()], seed, runs, html } = flags;
  const entrants = new Map(protocols.map((name) => [name, choose("--protocols", name, PROTOCOLS)]));
  if (flags.list) {
    const listed = [...entrants].map(([name, { about }]) => ({ name, summary: about }));
    return printList(listed, flags);
  }
  if (html !== undefined) requireWritablePage(html);
  const networks = networksOf(flags, entrants);
  const rows = await measureAll(entrants, networks, flags);
  const conditions = networks[0] as Conditions;
  const comparison = { conditions, seed, runs, replay: replayOf(flags), rows };
  print(flags.json ? comparisonAsJson(comparison) : comparisonAsText(comparison));
  if (rows.some(isFailure)) process.exitCode = 1;
  if (html === undefined) return;
  writeFileSync(html, comparisonAsPage(comparison));
  tell(`Wrote the plots to ${html}`);
}
