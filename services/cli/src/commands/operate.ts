import { Command, Option } from "commander";
import { DEFAULT_LAYOUT, MAX_SENTRIES, MAX_VALIDATORS } from "../devnet/plan.ts";
import { appOption, folderFlag, homeOption, wholeNumberFlag } from "./flags.ts";

function homeCommand(name: string, description: string): Command {
  return new Command(name).description(description).addOption(homeOption());
}

function testnetCommand(): Command {
  const target = new Option("--target <target>", "where it will run; only local is supported yet");
  return new Command("testnet")
    .description("write the homes of a new network, without starting it")
    .requiredOption("--out <dir>", "a new or empty folder for the homes", folderFlag)
    .option("--validators <count>", "how many sites", wholeNumberFlag(1, MAX_VALIDATORS), 4)
    .option("--sentries <count>", "sentries per site", wholeNumberFlag(0, MAX_SENTRIES), 2)
    .addOption(appOption())
    .addOption(target.choices(["local", "compose", "k8s"]).default("local"))
    .option(
      "--base-port <port>",
      "the first gateway's port; the others follow it",
      wholeNumberFlag(1, 65_535),
      DEFAULT_LAYOUT.basePort,
    )
    .action(async (flags) => (await import("../operate/testnet.ts")).testnet(flags));
}

/** The commands that create, show, copy and repair homes. */
export function operatorCommands(): Command[] {
  const commands = [
    testnetCommand(),
    homeCommand("show-node-id", "print the id by which peers know this node").action(
      async (flags) => (await import("../operate/show.ts")).showNodeId(flags),
    ),
    homeCommand("show-validator", "print this validator's public key").action(async (flags) =>
      (await import("../operate/show.ts")).showValidator(flags),
    ),
    homeCommand("backup", "copy a home, running or not, without its signing record")
      .requiredOption("--out <dir>", "a new or empty folder for the copy", folderFlag)
      .option("--with-validator-key", "copy the validator's key too, but still not its record")
      .action(async (flags) => (await import("../operate/backup.ts")).backup(flags)),
    homeCommand(
      "rollback",
      "undo a stopped node's latest block, so that it is executed again",
    ).action(async (flags) => (await import("../operate/rollback.ts")).rollback(flags)),
    homeCommand("unsafe-reset-all", "delete a stopped node's data, and erase its signing record")
      .option("--keep-signing-record", "keep the signing record and the write-ahead log")
      .option("--keep-addr-book", "keep the addresses of peers")
      .action(async (flags) => (await import("../operate/reset.ts")).unsafeResetAll(flags)),
    new Command("version")
      .description("print this release's version")
      .action(async (flags) => (await import("../operate/show.ts")).showVersion(flags)),
  ];
  return commands.map((command) => command.option("--json", "print the result as JSON"));
}
