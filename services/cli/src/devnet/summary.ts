import { join } from "node:path";
import { commandLine } from "../command-line.ts";
import { faucetLines } from "../ledger/faucet.ts";
import type { Layout, Member } from "./plan.ts";
import type { Tip } from "./probes.ts";

export interface ProcessEntry extends Pick<Member, "site" | "role" | "name"> {
  readonly pid: number;
  readonly home: string;
  readonly log: string;
  /** The origin that serves `/health`, `/ready` and `/metrics`. */
  readonly metrics: string | undefined;
}

/** The contents of `devnet.json`. */
export interface Summary {
  readonly chainId: string;
  readonly gateways: readonly string[];
  /** Tenderbake has no light client, nor has a devnet that was halted at its start. */
  readonly light: string | undefined;
  /** Set if a fork had halted the devnet when it started. */
  readonly forkHeight?: number;
  /** The funded key file, if the application is the ledger. */
  readonly faucet?: string;
  readonly processes: readonly ProcessEntry[];
}

export function summaryFileOf(folder: string): string {
  return join(folder, "devnet.json");
}

function siteLines({ gateways }: Summary): string[] {
  return gateways.map((url, site) => `  ${`site ${site}`.padEnd(14)}${url}`);
}

function haltNotice(summary: Summary): string {
  const { chainId, forkHeight, gateways } = summary;
  return [
    `${chainId} has forked at height ${forkHeight}, and is halted. Its sites only serve reads.`,
    "",
    ...siteLines(summary),
    "",
    "See what happened, and what to do:",
    `  ${commandLine("status", "--node", gateways[0] ?? "")}`,
    "",
    "Ctrl-C stops the devnet.",
  ].join("\n");
}

export function welcome(folder: string, layout: Layout, summary: Summary, root: Tip): string {
  if (summary.forkHeight) return haltNotice(summary);
  const { chainId, gateways, light, processes } = summary;
  const [first = "", ...others] = gateways;
  const other = others[0] ?? first;
  const witness = others[0] ? ["--witness", others[0]] : [];
  const trust = ["--trust-height", String(root.height), "--trust-hash", root.hash];
  const sites = `${layout.validators} validator${layout.validators === 1 ? "" : "s"}`;
  const writing = [
    "Send a transaction, in either way:",
    `  curl '${first}/broadcast_tx_commit?tx="name=satoshi"'`,
    `  ${commandLine("tx", "name=hal", "--node", first)}`,
  ];
  const reading = [
    `Read it${other === first ? "" : " at another site"}:`,
    `  ${commandLine("query", "name", "--node", other)}`,
  ];
  const verifying = light
    ? [
        "Verify the chain:",
        `  ${commandLine("light", "verify", "--primary", first, ...witness, ...trust)}`,
      ]
    : [
        "",
        "Tenderbake's blocks are not CometBFT's: there is no explorer, light client or block route.",
      ];
  return [
    `${chainId} is running: ${sites}, ${processes.length} processes.`,
    "",
    ...siteLines(summary),
    ...(light ? [`  light client  ${light}`, `  explorer      ${first}/explorer`] : []),
    `  processes     ${summaryFileOf(folder)}`,
    `  logs          ${join(folder, "logs")}`,
    "",
    ...(layout.app === "ledger" ? faucetLines(folder, first) : writing),
    ...(layout.app === "kvstore" ? reading : []),
    ...verifying,
    "",
    "Ctrl-C stops the devnet. The same command resumes it.",
  ].join("\n");
}
