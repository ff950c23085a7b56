import { join } from "node:path";
import { type Config, type HostPort, loadConfig, UserError } from "@quorate/runtime";
import { findExecutable, OWN_SCRIPT } from "../command-line.ts";
import { NATS_CONFIG_FILE } from "./create.ts";
import { isReplica, type Layout, LOOPBACK, type Member } from "./plan.ts";

/** How to run a member, and where it listens by its config as it is now, edits included. */
export interface Launch extends Member {
  readonly home: string;
  readonly log: string;
  readonly command: string;
  readonly args: readonly string[];
  /** Undefined for NATS. */
  readonly config: Config | undefined;
}

export function findNatsServer(): string {
  // Debian installs it in /usr/sbin, which is on root's PATH only.
  const found = findExecutable("nats-server", ["/usr/sbin", "/usr/local/sbin"]);
  if (found) return found;
  throw new UserError(
    "--split needs nats-server 2.9 or later on PATH: install it with `apt install nats-server` " +
      "or `brew install nats-server`, or leave --split out",
  );
}

function listenersOf(member: Member, config: Config): Member["listens"] {
  const rpc = member.role === "light-client" ? config.light.laddr : config.rpc.laddr;
  return {
    rpc: member.listens.rpc && rpc,
    p2p: isReplica(member) ? config.p2p.laddr : undefined,
    site: config.site.laddr,
    metrics: config.instrumentation.laddr,
  };
}

export function launchOf(folder: string, member: Member, { protocol }: Layout): Launch {
  const home = join(folder, member.name);
  const shared = { ...member, home, log: join(folder, "logs", `${member.name}.log`) };
  if (member.listens.nats) {
    const port = String(member.listens.nats.port);
    const args = ["--config", join(home, NATS_CONFIG_FILE), "--addr", LOOPBACK, "--port", port];
    return { ...shared, command: findNatsServer(), args, config: undefined };
  }
  const config = loadConfig(home, undefined, protocol);
  const args = [OWN_SCRIPT, member.role, "--home", home];
  const listens = listenersOf(member, config);
  return { ...shared, listens, command: process.execPath, args, config };
}

export function addressesIn(launches: readonly Launch[]): HostPort[] {
  return launches
    .flatMap(({ listens }) => Object.values(listens).filter(Boolean))
    .sort((first, second) => first.port - second.port);
}
