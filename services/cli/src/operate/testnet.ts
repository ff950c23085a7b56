import { join, resolve } from "node:path";
import { UserError } from "@quorate/runtime";
import { commandLine } from "../command-line.ts";
import type { DeployFlags } from "../deploy/deployment.ts";
import { httpUrl } from "../devnet/configs.ts";
import { createHomes } from "../devnet/create.ts";
import { DEFAULT_LAYOUT, isReplica, type Layout, membersOf } from "../devnet/plan.ts";
import { randomChainId } from "../home/genesis.ts";
import { faucetFileOf, faucetLines } from "../ledger/faucet.ts";
import { printResult } from "../output.ts";
import { fillNewFolder } from "./new-folder.ts";

export interface TestnetFlags
  extends Omit<DeployFlags, "target">,
    Pick<Layout, "validators" | "sentries"> {
  readonly app?: string;
  readonly chainId?: string;
  readonly target: "local" | DeployFlags["target"];
}

export async function testnet(flags: TestnetFlags): Promise<void> {
  const { validators, sentries, basePort, target, app = DEFAULT_LAYOUT.app } = flags;
  const layout = { ...DEFAULT_LAYOUT, validators, sentries, basePort, app };
  const chainId = flags.chainId ?? randomChainId("testnet");
  if (target !== "local") {
    const { testnetInContainers } = await import("../deploy/testnet.ts");
    return testnetInContainers(layout, chainId, { ...flags, target });
  }
  const members = membersOf(layout).filter(isReplica);
  const ports = members.flatMap(({ listens }) => Object.values(listens).map(({ port }) => port));
  const lastPort = Math.max(...ports);
  if (lastPort > 65_535) {
    throw new UserError(`--base-port: this network would need ports up to ${lastPort}`);
  }
  const out = resolve(flags.out);
  await fillNewFolder(out, async (staging) => {
    await createHomes(staging, layout, { members, chainId });
  });

  const homes = members.map(({ name, site, role, listens }) => ({
    name,
    site,
    role,
    home: join(out, name),
    command: commandLine(role, "--home", join(flags.out, name)),
    rpc: listens.rpc && httpUrl(listens.rpc),
    metrics: listens.metrics && httpUrl(listens.metrics),
  }));
  const lines = [
    `Wrote the chain ${chainId} to ${out}. It uses ports ${basePort} to ${lastPort} of 127.0.0.1.`,
    "Start each home, in any order:\n",
    ...homes.map(({ command }) => `  ${command}`),
    `\nGateways: ${homes.flatMap(({ rpc }) => rpc ?? []).join(" ")}`,
  ];
  const faucet = app === "ledger" ? faucetFileOf(out) : undefined;
  if (faucet) lines.push("", ...faucetLines(out, homes.find(({ rpc }) => rpc)?.rpc));
  printResult(flags, { chainId, homes, faucet }, lines.join("\n"));
}
