import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { quorateBinary } from "./binary.ts";
import { MAX_BATCH } from "./engines/cometbft-tuning.ts";
import { wholeNumber } from "./flags.ts";
import { PARTS, type Part } from "./parts.ts";
import { aroundBlock } from "./report/docs.ts";
import { ENGINES, type Engine, SCENARIO_NAMES, type ScenarioName } from "./scenarios.ts";

const PERFORMANCE_PAGE = resolve(import.meta.dirname, "../../../docs/performance.md");
/** A day, well within what a timer can hold. */
const MAX_SECONDS = 86_400;
const MIN_SOAK_SECONDS = 10;

export interface Settings {
  readonly runs: number;
  readonly seconds: number;
  readonly warmUp: number;
  readonly batch: number;
  readonly syncBlocks: number;
  readonly inFlight?: number;
  readonly rate?: number;
}

export interface Plan {
  readonly settings: Settings;
  readonly parts: readonly Part[];
  readonly engines: readonly Engine[];
  readonly binaries: Readonly<Record<Engine, string>>;
  readonly soak: { readonly seconds: number; readonly network: ScenarioName } | undefined;
  readonly out: string | undefined;
  /** The Markdown page that takes the report. */
  readonly docs: string | undefined;
  readonly json: boolean;
}

interface Flags extends Settings {
  readonly only?: Part[];
  readonly engine?: Engine[];
  readonly soak?: number;
  readonly network: ScenarioName;
  readonly out?: string;
  readonly docs?: string | true;
  readonly json?: true;
}

function duration(text: string): number {
  const [, count, unit = ""] = /^(\d+)([smh])$/.exec(text) ?? [];
  const seconds = Number(count) * 60 ** "smh".indexOf(unit);
  if (seconds >= MIN_SOAK_SECONDS && seconds <= MAX_SECONDS) return seconds;
  throw new InvalidArgumentError(`Expected from ${MIN_SOAK_SECONDS}s to 24h, such as 30m.`);
}

function command(): Command {
  const many = wholeNumber(1, 1_000_000);
  return new Command("pnpm bench")
    .description("Measures four validators under load, beside CometBFT if COMETBFT_BIN is set.")
    .option("--runs <n>", "rounds, each on fresh networks", wholeNumber(1, 100), 3)
    .option("--seconds <n>", "the least length of a measurement", wholeNumber(1, MAX_SECONDS), 8)
    .option("--warm-up <n>", "seconds of load on a fresh network", wholeNumber(0, MAX_SECONDS), 12)
    .option("--batch <n>", "transactions to a request", wholeNumber(1, MAX_BATCH), 64)
    .option(
      "--in-flight <n>",
      "uncommitted transactions at peak, instead of each network's best",
      many,
    )
    .option("--rate <n>", "transactions a second for latency, and for --soak", many)
    .option("--sync-blocks <n>", "the length of the chain to sync", wholeNumber(100, 100_000), 6000)
    .addOption(new Option("--only <part...>", "measure these alone").choices(Object.keys(PARTS)))
    .addOption(new Option("--engine <name...>", "run these alone").choices(ENGINES))
    .addOption(
      new Option("--soak <time>", "instead, hold one network at a steady rate for this long")
        .argParser(duration)
        .conflicts(["only", "engine", "inFlight"]),
    )
    .addOption(
      new Option("--network <name>", "the network to soak")
        .choices(SCENARIO_NAMES.filter((name) => name.startsWith("quorate")))
        .default("quorate-noop"),
    )
    .option("--out <dir>", "write the report there, as Markdown, JSON and plots")
    .option("--docs [page]", "put the report in docs/performance.md, and its plots beside it")
    .option("--json", "print JSON instead of Markdown")
    .addHelpText("after", "\nQUORATE_BIN names a command to measure in place of dist/quorate.js.");
}

/** Reads the flags and the environment, and refuses what could not run before anything starts. */
export function readPlan(args: readonly string[], env: NodeJS.ProcessEnv): Plan {
  const flags = command().parse(args, { from: "user" }).opts<Flags>();
  const { only, engine, soak, network, out, docs, json = false, ...settings } = flags;
  const binaries = {
    quorate: engine?.includes("quorate") === false ? "" : quorateBinary(env),
    cometbft: env.COMETBFT_BIN ?? "",
    floor: process.execPath,
  };
  const engines = ENGINES.filter((name) => engine?.includes(name) ?? binaries[name] !== "");

  if (engines.includes("cometbft") && !binaries.cometbft) {
    throw new Error("--engine cometbft needs COMETBFT_BIN");
  }
  if (settings.batch > (settings.inFlight ?? MAX_BATCH)) {
    throw new Error("--batch must not exceed --in-flight");
  }
  const isPartial = only !== undefined || engines.length < ENGINES.length;
  if (docs === true && soak === undefined && isPartial) {
    throw new Error(
      "--docs replaces every figure of the page, so it needs COMETBFT_BIN, " +
        "and neither --only nor --engine. For a part, use --out",
    );
  }
  const page = docs === true ? PERFORMANCE_PAGE : docs;
  if (page !== undefined) aroundBlock(page, soak === undefined ? "bench" : "soak");
  if (out !== undefined) mkdirSync(out, { recursive: true });
  return {
    settings,
    parts: only ?? (Object.keys(PARTS) as Part[]),
    engines,
    binaries,
    soak: soak === undefined ? undefined : { seconds: soak, network },
    out,
    docs: page,
    json,
  };
}
