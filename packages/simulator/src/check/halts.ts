import type { Machine } from "../machine/machine.ts";
import { gauge } from "./devices.ts";
import type { Report } from "./violation.ts";

/** By the machine's latest process. Zero unless a fork has halted it. */
export function forkHeightOf({ registries }: Machine): Promise<number> {
  return gauge(registries.at(-1), "quorate_consensus_fork_height");
}

export async function checkNoHalt(machine: Machine, report: Report): Promise<void> {
  const height = await forkHeightOf(machine);
  if (height > 0)
    report("halt", `${machine.node.name} halted for a false fork at height ${height}`);
}

/** Call as the replica asks its signer for a signature. */
export async function checkMaySign(machine: Machine, report: Report): Promise<void> {
  if ((await forkHeightOf(machine)) > 0)
    report("halt", `${machine.node.name} signed after its halt`);
}
