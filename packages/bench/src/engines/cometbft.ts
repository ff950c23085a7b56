import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePorts } from "@quorate/testkit";
import type { Workspace } from "../workspace.ts";
import { type Network, VALIDATORS } from "./network.ts";

/** Its default `rpc.max_request_batch_size`. */
export const COMETBFT_MAX_BATCH = 10;

async function output(binary: string, args: readonly string[]): Promise<string> {
  return (await promisify(execFile)(binary, args)).stdout.trim();
}

export function cometbftVersion(binary: string): Promise<string> {
  return output(binary, ["version"]).catch(({ message }: Error) => {
    throw new Error(`COMETBFT_BIN does not run: ${message}`);
  });
}

/**
 * Four validators with default settings, but for their addresses and the application. The
 * `testnet` command itself sets `allow_duplicate_ip` and clears `addr_book_strict`.
 */
export async function startCometbft(
  binary: string,
  app: string,
  workspace: Workspace,
): Promise<Network> {
  const { folder } = workspace;
  // Without `--home` it would write to ~/.cometbft.
  const scratch = join(folder, "scratch");
  await output(binary, ["testnet", "--home", scratch, "--v", String(VALIDATORS), "--o", folder]);
  const ports = await freePorts(2 * VALIDATORS);
  const nodes = await Promise.all(
    Array.from({ length: VALIDATORS }, async (_, site) => {
      const home = join(folder, `node${site}`);
      const id = await output(binary, ["show-node-id", "--home", home]);
      const [rpc, p2p] = [2 * site, 2 * site + 1].map((index) => `127.0.0.1:${ports[index]}`);
      return { site, home, id, rpc, p2p };
    }),
  );
  const processes = await Promise.all(
    nodes.map(({ site, home, rpc, p2p }) => {
      const peers = nodes.filter((peer) => peer.site !== site);
      return workspace.start(`node ${site}`, binary, [
        "start",
        `--home=${home}`,
        `--proxy_app=${app}`,
        `--rpc.laddr=tcp://${rpc}`,
        `--p2p.laddr=tcp://${p2p}`,
        `--p2p.persistent_peers=${peers.map((peer) => `${peer.id}@${peer.p2p}`).join(",")}`,
      ]);
    }),
  );
  return { gateways: nodes.map(({ rpc }) => `http://${rpc}`), processes };
}
