import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { freePorts } from "@quorate/testkit";
import { z } from "zod";
import type { Workspace } from "../workspace.ts";
import { commandOf } from "./home.ts";
import { type Network, patiently } from "./network.ts";

/** More than a devnet of four split sites takes, counting up from its base port. */
const DEVNET_PORTS = 200;

const manifestSchema = z.object({
  gateways: z.array(z.string()).min(1),
  processes: z.array(
    z.object({
      site: z.union([z.number(), z.string()]).nullish(),
      role: z.string(),
      pid: z.number().int().positive(),
    }),
  ),
});

export async function startQuorate(
  binary: string,
  flags: readonly string[],
  workspace: Workspace,
  signal: AbortSignal,
): Promise<Network> {
  const home = join(workspace.folder, "devnet");
  const [basePort] = await freePorts(DEVNET_PORTS);
  const args = ["devnet", "--home", home, "--base-port", String(basePort), ...flags];
  const devnet = await workspace.start("devnet", ...commandOf(binary, args));
  const manifest = await patiently([devnet], signal, async () =>
    JSON.parse(await readFile(join(home, "devnet.json"), "utf8")),
  );
  const { gateways, processes } = manifestSchema.parse(manifest);
  const services = processes.map(({ site, role, pid }) =>
    workspace.adopt(`${role} ${site ?? ""}`.trim(), pid),
  );
  const validators = services.filter(({ name }) => /^(validator|node) /.test(name));
  return { gateways, processes: [...services, devnet], validators };
}
