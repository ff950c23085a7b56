import { type Entrant, PROTOCOLS, play, type Scenario, scenariosOf } from "@quorate/arena";
import { costOf, PUBLISHED, type Size } from "@quorate/arena/justifications";
import { Command } from "commander";
import { wholeNumber, wholeNumbers } from "../flags.ts";
import { paragraphs, table, whole } from "../report/format.ts";

const { validators, rounds, seeds } = new Command("pnpm bench:accountable")
  .description("simulate what accountable Tenderbake's justifications cost, and whom they accuse")
  .option("--validators <list>", "committee sizes", wholeNumbers(4), [4, 16, 64])
  .option("--rounds <list>", "rounds that a level takes", wholeNumbers(1), [1, 2, 4, 8])
  .option("--seeds <n>", "runs of each scenario under each scheme", wholeNumber(0), 1000)
  .parse()
  .opts<{ validators: number[]; rounds: number[]; seeds: number }>();

function figure(value: number): string {
  return value < 1e9 ? whole(value) : value.toExponential(1).replace("+", "");
}

function cell({ signatures, bytes }: Size): string {
  return `${figure(signatures)} / ${figure(bytes)}`;
}

async function costRows(): Promise<string[][]> {
  const rows: string[][] = [];
  for (const size of validators) {
    for (const last of rounds) {
      for (const scheme of ["plain", "repaired", "published"] as const) {
        const { preendorsement, endorsement, certificate, traffic } = await costOf(
          scheme,
          size,
          last,
        );
        const cells = [preendorsement, endorsement, certificate, traffic].map(cell);
        rows.push([scheme, whole(size), whole(last), ...cells]);
      }
    }
  }
  return rows;
}

/** A breach fails the command, unless it is the published scheme's known lack of accuracy. */
async function verdictRow(name: string, printed: string | undefined): Promise<string[]> {
  const entrant = PROTOCOLS.get("tenderbake-accountable") as Entrant;
  const { stage } = scenariosOf(entrant).get(name) as Scenario<unknown>;
  const runs = { forked: 0, accusing: 0, framing: 0, other: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { breach, blame } = await play(entrant, stage, seed, printed);
    if (blame?.endsInFork) runs.forked++;
    if (blame?.accused.length) runs.accusing++;
    if (!breach) continue;
    runs[breach.property === "accuracy" ? "framing" : "other"]++;
    if (printed && breach.property === "accuracy") continue;
    process.exitCode = 1;
    console.error(`${name}, seed ${seed}: ${breach.property}: ${breach.detail}`);
  }
  const figures = [seeds, runs.forked, runs.accusing, runs.framing, runs.other].map(whole);
  return [`\`${name}\``, printed ? "published" : "repaired", ...figures];
}

const COSTS = [
  "Scheme",
  "Validators",
  "Rounds",
  "Preendorsement",
  "Endorsement",
  "Certificate",
  "Level",
];
const VERDICTS = [
  "Scenario",
  "Scheme",
  "Runs",
  "Forked",
  "Accused someone",
  "Accused the correct",
  "Other breaches",
];
const costs = table(COSTS, await costRows());
const verdicts: string[][] = [];
for (const name of ["random", "fork-equivocation", "fork-amnesia"]) {
  verdicts.push(await verdictRow(name, undefined), await verdictRow(name, PUBLISHED));
}
process.stdout.write(
  paragraphs("Simulated. Sizes are signatures / bytes.", costs, table(VERDICTS, verdicts)),
);
