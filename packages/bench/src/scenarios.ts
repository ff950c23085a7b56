import { startCometbft } from "./engines/cometbft.ts";
import type { Network } from "./engines/network.ts";
import { startQuorate } from "./engines/quorate.ts";
import type { Workspace } from "./workspace.ts";

export interface Scenario {
  readonly name: string;
  readonly engine: "quorate" | "cometbft";
  readonly description: string;
  /** The CometBFT scenario with the same application. */
  readonly baseline?: string;
  start(binary: string, workspace: Workspace, signal: AbortSignal): Promise<Network>;
}

function quorate(name: string, app: string, topology: readonly string[]): Scenario {
  const flags = [...topology, "--app", app];
  return {
    name,
    engine: "quorate",
    description: `quorate devnet ${flags.join(" ")}`,
    baseline: `cometbft-${app}`,
    start: (binary, workspace, signal) => startQuorate(binary, flags, workspace, signal),
  };
}

function cometbft(app: string): Scenario {
  return {
    name: `cometbft-${app}`,
    engine: "cometbft",
    description: `cometbft testnet, default settings, --proxy_app ${app}`,
    start: (binary, workspace) => startCometbft(binary, app, workspace),
  };
}

export const SPLIT = "quorate-split";

/** The engines alternate, so that a drift in the machine's speed touches both. */
export const SCENARIOS: readonly Scenario[] = [
  quorate("quorate-kvstore", "kvstore", []),
  cometbft("kvstore"),
  quorate("quorate-noop", "noop", ["--sentries", "0"]),
  cometbft("noop"),
  quorate(SPLIT, "kvstore", ["--split"]),
];
