import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig, renderConfig } from "@quorate/runtime";
import { freePort } from "@quorate/testkit";
import { quorate, startInTest } from "./command.ts";
import { initHome } from "./node.ts";

export const anyPort = async () => ({ host: "127.0.0.1", port: await freePort() });
export const json = async (...args) => JSON.parse((await quorate(...args, "--json")).stdout);

export function configure(home, p2p, changes = {}) {
  const config = loadConfig(home);
  const changed = { ...config, ...changes, p2p: { ...config.p2p, ...p2p } };
  writeFileSync(join(home, "config/config.toml"), renderConfig(changed, home));
}

/** A further home on the site's chain. */
export async function newcomer({ genesis }, p2p) {
  const home = await initHome();
  copyFileSync(genesis, join(home, "config/genesis.json"));
  const [laddr, gateway, metrics] = [await anyPort(), await anyPort(), await anyPort()];
  const { rpc, site } = loadConfig(home);
  configure(
    home,
    { laddr, addrBookStrict: false, ...p2p },
    {
      rpc: { ...rpc, laddr: gateway },
      site: { ...site, embed: ["mempool", "evidence", "rpc-gateway"] },
      instrumentation: { laddr: metrics },
    },
  );
  return {
    home,
    address: { id: (await json("show-node-id", "--home", home)).nodeId, ...laddr },
    book: join(home, "config/addrbook.json"),
    rpc: `http://127.0.0.1:${gateway.port}`,
    start: (role = "sentry") => startInTest(role, "--home", home),
  };
}
