import {
  type Config,
  type HostPort,
  type PeerAddress,
  parseHostPort,
  runProcess,
} from "@quorate/runtime";
import { Command, Option } from "commander";
import { type Role, startRole } from "../roles.ts";
import { explained, homeOption, peersFlag } from "./flags.ts";
import { hashFlag, heightFlag } from "./light-flags.ts";

interface ProcessFlags {
  readonly home: string;
  readonly proxyApp?: string;
  readonly abci?: Config["abci"];
  readonly rpcLaddr?: HostPort;
  /** Empty for a node that only dials out. */
  readonly p2pLaddr?: HostPort | "";
  readonly persistentPeers?: readonly PeerAddress[];
  readonly seeds?: readonly PeerAddress[];
  readonly trustHeight?: number;
  readonly trustHash?: Uint8Array;
}

const addressFlag = explained(parseHostPort);

function applyFlags(config: Config, flags: ProcessFlags): Config {
  const { rpc, p2p, light } = config;
  return {
    ...config,
    proxyApp: flags.proxyApp ?? config.proxyApp,
    abci: flags.abci ?? config.abci,
    rpc: { ...rpc, laddr: flags.rpcLaddr ?? rpc.laddr },
    p2p: {
      ...p2p,
      laddr: (flags.p2pLaddr ?? p2p.laddr) || undefined,
      persistentPeers: flags.persistentPeers ?? p2p.persistentPeers,
      seeds: flags.seeds ?? p2p.seeds,
    },
    light: {
      ...light,
      trustHeight: flags.trustHeight ?? light.trustHeight,
      trustHash: flags.trustHash ?? light.trustHash,
    },
  };
}

function processCommand(role: Role, description: string): Command {
  return new Command(role)
    .description(description)
    .addOption(homeOption())
    .action((flags: ProcessFlags) =>
      runProcess(
        { home: flags.home, name: role, adjustConfig: (config) => applyFlags(config, flags) },
        (context) => startRole(role, context),
      ),
    );
}

function withRpcFlag(command: Command): Command {
  return command.option("--rpc-laddr <address>", "overrides rpc.laddr", addressFlag);
}

function withReplicaFlags(command: Command): Command {
  return command
    .option("--proxy-app <app>", "overrides proxy_app")
    .addOption(new Option("--abci <protocol>", "overrides abci").choices(["socket", "grpc"]))
    .option(
      "--p2p-laddr <address>",
      'overrides p2p.laddr; with "" the node only dials out',
      (text): HostPort | "" => text && addressFlag(text),
    )
    .option("--persistent-peers <list>", "overrides p2p.persistent_peers", peersFlag)
    .option("--seeds <list>", "overrides p2p.seeds", peersFlag);
}

/** The commands that run a home's services until they are stopped. */
export function processCommands(): Command[] {
  return [
    withRpcFlag(
      withReplicaFlags(
        processCommand("node", "run a validator, mempool, evidence and gateway in one process"),
      ),
    ),
    withReplicaFlags(processCommand("validator", "run a replica that votes")),
    withRpcFlag(
      withReplicaFlags(
        processCommand("sentry", "run a replica without a key, and what site.embed lists"),
      ),
    ),
    processCommand("mempool", "run a site's mempool"),
    processCommand("evidence", "run a site's evidence service"),
    withRpcFlag(processCommand("rpc-gateway", "serve a site's JSON-RPC")),
    processCommand("light-client", "follow a chain, and serve its JSON-RPC verified")
      .option("--trust-height <height>", "overrides light.trust_height", heightFlag)
      .option("--trust-hash <hex>", "overrides light.trust_hash", hashFlag),
  ];
}
