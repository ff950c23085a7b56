import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { COMETBFT_MAX_BATCH } from "./engines/cometbft.ts";
import type { Report } from "./report/report.ts";
import { SCENARIOS, type Scenario, SPLIT } from "./scenarios.ts";

const BUILT_COMMAND = resolve(import.meta.dirname, "../../../dist/quorate.js");
/**
 * Where CometBFT's default settings commit the most, on two cores. Nearer to the 5,000 that its
 * mempool holds, gossip outlasts the wait between blocks, sites refuse, and throughput falls.
 */
const DEFAULT_IN_FLIGHT = 3000;
/** A day, well within what a timer can hold. */
const MAX_SECONDS = 86_400;

export interface Plan {
  readonly settings: Report["settings"];
  readonly scenarios: readonly Scenario[];
  readonly binaries: Readonly<Record<Scenario["engine"], string>>;
  readonly lacksCometbft: boolean;
  readonly json: boolean;
}

type Flags = Plan["settings"] & { only?: string[]; split?: true; json?: true };

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

function command(): Command {
  const only = new Option("--only <name...>", "run these scenarios alone");
  return new Command("pnpm bench")
    .description("Measures four validators under load, beside CometBFT if COMETBFT_BIN is set.")
    .option("--seconds <n>", "the least length of a measurement", wholeNumber(1, MAX_SECONDS), 30)
    .option("--warm-up <n>", "seconds of load before it", wholeNumber(0, MAX_SECONDS), 5)
    .option("--runs <n>", "runs of each scenario, on fresh networks", wholeNumber(1, 100), 1)
    .option(
      "--in-flight <n>",
      "the most uncommitted transactions",
      wholeNumber(1, 1_000_000),
      DEFAULT_IN_FLIGHT,
    )
    .option("--batch <n>", "transactions to a request", wholeNumber(1, 1000), COMETBFT_MAX_BATCH)
    .addOption(only.choices(SCENARIOS.map(({ name }) => name)))
    .option("--split", `also run ${SPLIT}, which needs nats-server`)
    .option("--json", "print the report as JSON")
    .addHelpText("after", "\nQUORATE_BIN names a command to measure in place of dist/quorate.js.");
}

/** Reads the flags and the environment, and refuses what could not run before anything starts. */
export function readPlan(args: readonly string[], env: NodeJS.ProcessEnv): Plan {
  const flags = command().parse(args, { from: "user" }).opts<Flags>();
  const { only, split = false, json = false, ...settings } = flags;
  const binaries = { quorate: env.QUORATE_BIN || BUILT_COMMAND, cometbft: env.COMETBFT_BIN ?? "" };
  const wanted = SCENARIOS.filter(
    ({ name }) => (only ? only.includes(name) : name !== SPLIT) || (split && name === SPLIT),
  );
  const scenarios = wanted.filter(({ engine }) => binaries[engine] !== "");
  const lacksCometbft = scenarios.length < wanted.length;
  const uses = (engine: string): boolean => scenarios.some((each) => each.engine === engine);

  if (only && lacksCometbft) throw new Error("a CometBFT scenario needs COMETBFT_BIN");
  if (settings.batch > settings.inFlight) throw new Error("--batch must not exceed --in-flight");
  if (uses("cometbft") && settings.batch > COMETBFT_MAX_BATCH) {
    throw new Error(`CometBFT's default settings refuse a --batch above ${COMETBFT_MAX_BATCH}`);
  }
  if (uses("quorate") && !env.QUORATE_BIN && !existsSync(BUILT_COMMAND)) {
    throw new Error(`${BUILT_COMMAND} is missing: run pnpm build, or set QUORATE_BIN`);
  }
  return { settings, scenarios, binaries, lacksCometbft, json };
}
