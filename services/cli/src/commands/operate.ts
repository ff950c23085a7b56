import { Command } from "commander";
import { folderFlag, homeOption } from "./flags.ts";
import { avoidHoldersProcessId } from "./own-process-id.ts";

function homeCommand(name: string, description: string): Command {
  return new Command(name).description(description).addOption(homeOption());
}

/** The commands that show, copy and repair homes. */
export function operatorCommands(): Command[] {
  const commands = [
    homeCommand("show-node-id", "print the id by which peers know this node").action(
      async (flags) => (await import("../operate/show.ts")).showNodeId(flags),
    ),
    homeCommand("show-validator", "print this validator's public key").action(async (flags) =>
      (await import("../operate/show.ts")).showValidator(flags),
    ),
    homeCommand("backup", "copy a home, running or not, without its signing record")
      .requiredOption("--out <dir>", "a new or empty folder for the copy", folderFlag)
      .option("--with-validator-key", "copy the validator's key too, but still not its record")
      .hook("preAction", avoidHoldersProcessId)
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
