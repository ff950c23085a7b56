import { foundChain } from "../devnet/founding.ts";
import type { Layout } from "../devnet/plan.ts";
import { faucetFileOf } from "../ledger/faucet.ts";
import { printResult } from "../output.ts";
import type { DeployFlags, Deployment } from "./deployment.ts";
import { containersOf } from "./members.ts";
import { startingLines, writeDeployment } from "./write.ts";

export async function testnetInContainers(
  shape: Layout,
  chainId: string,
  flags: DeployFlags,
): Promise<void> {
  const layout = { ...shape, split: true };
  const members = containersOf(layout, flags.target, (site) => `site${site}`);
  const founding = foundChain(layout, members, chainId);
  const deployment: Deployment = { ...founding, members, flags, hasNewKeys: true, isPublic: false };
  const out = await writeDeployment(deployment);
  const faucet = founding.faucet && faucetFileOf(out);
  const lines = [
    `Wrote the chain ${JSON.stringify(chainId)} to ${out}.`,
    ...startingLines(deployment),
    ...(faucet ? [`\nThe funded key is ${faucet}.`] : []),
  ];
  printResult(flags, { chainId, out, faucet }, lines.join("\n"));
}
