import { formatTime } from "@quorate/types";
import { askStatus } from "../doctor/node-calls.ts";
import { printResult } from "../output.ts";
import { describeHalt } from "./describe.ts";
import { askFork } from "./fork-calls.ts";

export interface NodeFlags {
  readonly node: URL;
  readonly json?: boolean;
}

export async function showStatus(flags: NodeFlags): Promise<void> {
  const { chainId, height, time, isCatchingUp, forkHeight } = await askStatus(flags.node);
  const tip = height > 0 ? `is at height ${height}, dated ${formatTime(time)}` : "has no block yet";
  const lines = [`${JSON.stringify(chainId)} ${tip}.`];
  if (forkHeight) lines.push(...describeHalt(await askFork(flags.node)));
  else if (isCatchingUp) lines.push("The node is catching up.");
  const json = { chainId, height, catchingUp: isCatchingUp, forkHeight: forkHeight ?? null };
  printResult(flags, json, lines.join("\n"));
}
