import { Command, Option } from "commander";
import type { DevnetFlags } from "../devnet/devnet.ts";
import { DEFAULT_LAYOUT, MAX_SENTRIES, MAX_VALIDATORS, PROTOCOLS } from "../devnet/plan.ts";
import { folderFlag, wholeNumberFlag } from "./flags.ts";

export function devnetCommand(): Command {
  // Commander is given no defaults, since a flag that is left out takes the home's stored value.
  const { validators, sentries, app, basePort } = DEFAULT_LAYOUT;
  return new Command("devnet")
    .description("run a whole network on this machine, or resume one")
    .option("--home <dir>", "the folder that holds the network", folderFlag, ".quorate-devnet")
    .addOption(
      new Option("--protocol <name>", "the consensus protocol (default: tendermint)").choices(
        PROTOCOLS,
      ),
    )
    .option(
      "--validators <count>",
      `how many sites (default: ${validators})`,
      wholeNumberFlag(1, MAX_VALIDATORS),
    )
    .option(
      "--sentries <count>",
      `sentries per site; with 0 validators peer directly (default: ${sentries})`,
      wholeNumberFlag(0, MAX_SENTRIES),
    )
    .option("--split", "a process per service, and a NATS server per site")
    .option("--app <name>", `the built-in application (default: ${app})`)
    .option(
      "--base-port <port>",
      `the first gateway's port; the others follow it (default: ${basePort})`,
      wholeNumberFlag(1, 65_535),
    )
    .option("--json", "once it runs, print devnet.json on one line")
    .action(async (flags: DevnetFlags) => {
      const { runDevnet } = await import("../devnet/devnet.ts");
      await runDevnet(flags);
    });
}
