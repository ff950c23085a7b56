import { Command, Option } from "commander";
import type { InitFlags } from "../home/init.ts";
import { appOption, chainIdFlag, homeOption } from "./flags.ts";

export function initCommand(): Command {
  const keyType = new Option("--key-type <type>", "the validator key's type (default: ed25519)");
  return new Command("init")
    .description("create a home for a chain of one validator; existing files are kept")
    .addOption(homeOption())
    .option("--chain-id <id>", "the chain's id (default: a random one)", chainIdFlag)
    .addOption(keyType.choices(["ed25519", "secp256k1"]))
    .addOption(appOption())
    .option("--json", "print the result as JSON")
    .action(async (flags: InitFlags) => {
      const { init } = await import("../home/init.ts");
      await init(flags);
    });
}
