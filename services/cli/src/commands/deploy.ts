import { parseHostPort, UserError } from "@quorate/runtime";
import { parseTypedTime } from "@quorate/types";
import { Command, Option } from "commander";
import { DEFAULT_LAYOUT, MAX_SENTRIES, MAX_VALIDATORS } from "../devnet/plan.ts";
import { VERSION } from "../version.ts";
import {
  domainFlag,
  imageFlag,
  namespaceFlag,
  pathInImageFlag,
  siteNameFlag,
} from "./deploy-flags.ts";
import {
  appOption,
  chainIdFlag,
  explained,
  folderFlag,
  peersFlag,
  repeated,
  wholeNumberFlag,
} from "./flags.ts";

const IMAGE = `quorate:${VERSION}`;

/** A flag that a target has no use for is refused, so that nobody relies on it. */
const TARGETS_OF: Readonly<Record<string, readonly string[]>> = {
  "--base-port": ["local", "compose"],
  "--image": ["compose", "k8s"],
  "--namespace": ["compose", "k8s"],
  "--monitoring": ["compose", "k8s"],
  "--profile": ["k8s"],
  "--ingress-domain": ["k8s"],
};

function refuseIdleFlags(command: Command): void {
  const { target } = command.opts<{ target: string }>();
  for (const option of command.options) {
    const targets = TARGETS_OF[option.long ?? ""];
    const isGiven = command.getOptionValueSource(option.attributeName()) === "cli";
    if (isGiven && targets && !targets.includes(target)) {
      throw new UserError(`${option.long} is only for --target ${targets.join(" or ")}`);
    }
  }
}

function generator(name: string, targets: readonly string[], profile: string): Command {
  const profiles = new Option("--profile <name>", "the overlay that sizes each site");
  return new Command(name)
    .requiredOption("--out <dir>", "a new or empty folder", folderFlag)
    .addOption(
      new Option("--target <target>", "where it will run").choices(targets).default(targets[0]),
    )
    .option(
      "--base-port <port>",
      "the first gateway's port; the others follow it",
      wholeNumberFlag(1, 65_535),
      DEFAULT_LAYOUT.basePort,
    )
    .option("--image <name>", "the image to run", imageFlag, IMAGE)
    .option(
      "--namespace <name>",
      "a namespace of its own, or the Compose project",
      namespaceFlag,
      "quorate",
    )
    .addOption(profiles.choices(["development", "production"]).default(profile))
    .option("--ingress-domain <domain>", "serve each site's gateways at SITE.DOMAIN", domainFlag)
    .option("--monitoring", "add scraping, the alerts and the dashboard")
    .hook("preAction", refuseIdleFlags);
}

function testnetCommand(): Command {
  return generator("testnet", ["local", "compose", "k8s"], "development")
    .description("write a new network, without starting it")
    .option("--validators <count>", "how many sites", wholeNumberFlag(1, MAX_VALIDATORS), 4)
    .option("--sentries <count>", "sentries per site", wholeNumberFlag(0, MAX_SENTRIES), 2)
    .option("--chain-id <id>", "the chain's id (default: a random one)", chainIdFlag)
    .addOption(appOption())
    .action(async (flags) => (await import("../operate/testnet.ts")).testnet(flags));
}

function siteCommand(): Command {
  const signer = new Option("--remote-signer", "hold no validator key, and listen for a signer");
  return generator("site", ["k8s", "compose"], "production")
    .description("write your own site of a chain, from its genesis and peers")
    .requiredOption("--genesis <file>", "the chain's genesis.json")
    .option("--genesis-in-image <path>", "where your image has it, if it is large", pathInImageFlag)
    .option("--name <name>", "the first part of its workloads' names", siteNameFlag, "site")
    .option("--moniker <text>", "its name, for people")
    .option("--sentries <count>", "how many sentries", wholeNumberFlag(1, MAX_SENTRIES), 2)
    .option("--proxy-app <app>", "a built-in application, or an external one's address", "kvstore")
    .option("--persistent-peers <list>", "other sites' sentries, as ID@HOST:PORT", peersFlag)
    .option("--seeds <list>", "nodes to ask for peers", peersFlag)
    .option(
      "--external-address <address>",
      "where peers reach a sentry; repeat it for each",
      repeated(explained(parseHostPort)),
    )
    .option("--validator-home <dir>", "take the key of this home (default: a new key)", folderFlag)
    .addOption(signer.conflicts("validatorHome"))
    .action(async (flags) => (await import("../deploy/site.ts")).site(flags));
}

function genesisCommand(): Command {
  return new Command("genesis")
    .description("assemble a genesis from the validators' public keys")
    .requiredOption("--out <file>", "the file to create")
    .requiredOption("--chain-id <id>", "the chain's id", chainIdFlag)
    .requiredOption(
      "--time <time>",
      "its start, such as 2030-01-31T12:00:00Z",
      explained(parseTypedTime),
    )
    .requiredOption(
      "--validator <file[=power]>",
      "what show-validator printed; repeat it for each (default power: 10)",
      repeated(String),
    )
    .option("--app-state <file>", "JSON for the application's InitChain")
    .action(async (flags) =>
      (await import("../operate/assemble-genesis.ts")).assembleGenesis(flags),
    );
}

/** The commands that write networks, sites and genesis files. */
export function deployCommands(): Command[] {
  const commands = [testnetCommand(), siteCommand(), genesisCommand()];
  return commands.map((command) => command.option("--json", "print the result as JSON"));
}
