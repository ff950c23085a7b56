import { startCometbft } from "./engines/cometbft.ts";
import { BEHIND_SENTRY, DEFAULTS, PROMPT, sentryOf, TUNED } from "./engines/cometbft-tuning.ts";
import { startFloor } from "./engines/floor.ts";
import type { Network } from "./engines/network.ts";
import { startQuorate } from "./engines/quorate.ts";
import type { Workspace } from "./workspace.ts";

export const ENGINES = ["quorate", "cometbft", "floor"] as const;
export type Engine = (typeof ENGINES)[number];

export interface Scenario {
  readonly engine: Engine;
  readonly description: string;
  /** The number of uncommitted transactions with which it commits the most, on two cores. */
  readonly inFlight: number;
  start(binary: string, workspace: Workspace, signal: AbortSignal): Promise<Network>;
}

function quorate(inFlight: number, ...flags: string[]): Scenario {
  return {
    engine: "quorate",
    description: ["devnet", ...flags].join(" "),
    inFlight,
    start: (binary, workspace, signal) => startQuorate(binary, flags, workspace, signal),
  };
}

function cometbft(
  app: string,
  how: string,
  tunings: Parameters<typeof startCometbft>[2],
): Scenario {
  return {
    engine: "cometbft",
    description: `CometBFT, ${how}, ${app}`,
    // More gains nothing. Near the 5,000 that its default mempool holds, throughput falls.
    inFlight: 3072,
    start: (binary, workspace) => startCometbft(binary, app, tunings, workspace),
  };
}

const floor: Scenario = {
  engine: "floor",
  description: "The floor",
  inFlight: 16_384,
  start: (_, workspace) => startFloor(workspace),
};

/**
 * In the order of a round. The engines alternate, so that a drift in the machine's speed touches
 * both. The first one's peak sets the rate at which latency is measured.
 */
export const SCENARIOS = {
  "cometbft-noop": cometbft("noop", "tuned", { validator: TUNED }),
  "quorate-noop": quorate(8192, "--sentries", "0", "--app", "noop"),
  "cometbft-prompt": cometbft("noop", "tuned for latency", { validator: PROMPT }),
  floor,
  "cometbft-kvstore": cometbft("kvstore", "tuned", { validator: TUNED }),
  "quorate-kvstore": quorate(8192, "--sentries", "0"),
  "cometbft-sentries": cometbft("kvstore", "tuned, sentries", {
    validator: BEHIND_SENTRY,
    sentry: sentryOf,
  }),
  "quorate-sentries": quorate(8192),
  "cometbft-default-noop": cometbft("noop", "defaults", { validator: DEFAULTS }),
  "quorate-split": quorate(8192, "--split"),
  "cometbft-default-kvstore": cometbft("kvstore", "defaults", { validator: DEFAULTS }),
} satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof SCENARIOS;
export const SCENARIO_NAMES = Object.keys(SCENARIOS) as ScenarioName[];
