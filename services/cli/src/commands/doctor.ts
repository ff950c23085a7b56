import { Command } from "commander";
import { nodeFlag } from "./client.ts";
import { homeOption, wholeNumberFlag } from "./flags.ts";
import { avoidHoldersProcessId } from "./own-process-id.ts";

export function doctorCommand(): Command {
  return new Command("doctor")
    .description("check a home or a running node, and say why it makes no blocks")
    .addOption(homeOption())
    .option("--node <url>", "the RPC address of a node to check; alone, no home is read", nodeFlag)
    .option("--wait <seconds>", "how long to wait for a block", wholeNumberFlag(1, 3600), 10)
    .option("--json", "print the findings as JSON")
    .hook("preAction", avoidHoldersProcessId)
    .action(async (flags, command: Command) => {
      const { doctor } = await import("../doctor/doctor.ts");
      const skipsHome = flags.node && command.getOptionValueSource("home") === "default";
      await doctor({ ...flags, home: skipsHome ? undefined : flags.home });
    });
}
