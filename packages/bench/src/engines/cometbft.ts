import { join } from "node:path";
import type { NamedProcess, Workspace } from "../workspace.ts";
import type { Tuning } from "./cometbft-tuning.ts";
import { configure, type Home, openHome, output } from "./home.ts";
import { type Network, VALIDATORS } from "./network.ts";

export function cometbftVersion(binary: string): Promise<string> {
  return output(binary, ["version"]).catch(({ message }: Error) => {
    throw new Error(`COMETBFT_BIN does not run: ${message}`);
  });
}

/** Homes that share a genesis: first the validators', then those of the sentries. */
export async function cometbftHomes(
  binary: string,
  folder: string,
  sentries: number,
): Promise<Home[]> {
  const counts = ["--v", String(VALIDATORS), "--n", String(sentries)];
  // Without `--home` it would write to ~/.cometbft.
  await output(binary, ["testnet", "--home", join(folder, "scratch"), ...counts, "--o", folder]);
  return Promise.all(
    Array.from({ length: VALIDATORS + sentries }, (_, index) => {
      const name = index < VALIDATORS ? `validator ${index}` : `sentry ${index - VALIDATORS}`;
      return openHome(binary, name, join(folder, `node${index}`));
    }),
  );
}

export async function startCometbftNode(
  binary: string,
  workspace: Workspace,
  home: Home,
  peers: readonly Home[],
  { settings, env }: Tuning,
): Promise<NamedProcess> {
  await configure(home, peers, { "p2p.allow_duplicate_ip": true, ...settings });
  return workspace.start(home.name, binary, ["start", "--home", home.folder], env);
}

/** With a `sentry` tuning, each validator is behind one sentry, which serves the site's RPC. */
export async function startCometbft(
  binary: string,
  app: string,
  tunings: { readonly validator: Tuning; sentry?(validator: Home): Tuning },
  workspace: Workspace,
): Promise<Network> {
  const homes = await cometbftHomes(binary, workspace.folder, tunings.sentry ? VALIDATORS : 0);
  const mesh = homes.slice(-VALIDATORS);
  const processes = await Promise.all(
    homes.map((home, index) => {
      const site = index % VALIDATORS;
      const sentry = index >= VALIDATORS ? tunings.sentry?.(homes[site] as Home) : undefined;
      const { settings, env } = sentry ?? tunings.validator;
      // Each link is dialled from one end: crossed dials can drop both, for seconds.
      const peers = mesh.includes(home) ? mesh.slice(0, site) : mesh.slice(site, site + 1);
      const tuning = { settings: { proxy_app: app, ...settings }, env };
      return startCometbftNode(binary, workspace, home, peers, tuning);
    }),
  );
  const gateways = mesh.map(({ rpcUrl }) => rpcUrl);
  return { gateways, processes, validators: processes.slice(0, VALIDATORS) };
}
