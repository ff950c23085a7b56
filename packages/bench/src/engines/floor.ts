import { join } from "node:path";
import { freePorts } from "@quorate/testkit";
import { build } from "esbuild";
import type { Workspace } from "../workspace.ts";
import { type Network, VALIDATORS } from "./network.ts";

export async function startFloor(workspace: Workspace): Promise<Network> {
  // Bundled as the command is, so that no loader counts towards its memory.
  const script = join(workspace.folder, "site.mjs");
  const entryPoints = [join(import.meta.dirname, "../floor/site.ts")];
  await build({ entryPoints, outfile: script, bundle: true, platform: "node", format: "esm" });
  const [rpcPorts, peerPorts] = [await freePorts(VALIDATORS), await freePorts(VALIDATORS)];
  const processes = await Promise.all(
    peerPorts.map((own, site) => {
      const ports = [rpcPorts[site], own, ...peerPorts.filter((port) => port !== own)];
      const args = [script, join(workspace.folder, `site${site}.txs`), ...ports.map(String)];
      return workspace.start(`site ${site}`, process.execPath, args);
    }),
  );
  const gateways = rpcPorts.map((port) => `http://127.0.0.1:${port}`);
  return { gateways, processes, validators: processes };
}
