import { Argument, Command, Option } from "commander";
import type { AppFlags } from "./app-serve.ts";
import { APP_NAMES, homeOption, wholeNumberFlag } from "./flags.ts";

export function appCommand(): Command {
  const protocol = new Option("--abci <protocol>", "the protocol to speak");
  return new Command("app")
    .description("serve a built-in application over ABCI, to Quorate or to CometBFT")
    .addArgument(new Argument("<name>", "the application").choices(APP_NAMES))
    .addOption(homeOption())
    .option("--address <address>", "tcp://HOST:PORT or unix://PATH", "tcp://127.0.0.1:26658")
    .addOption(protocol.choices(["socket", "grpc"]).default("socket"))
    .option(
      "--snapshot-interval <n>",
      "the heights between snapshots; 0 for none",
      wholeNumberFlag(0, Number.MAX_SAFE_INTEGER),
      1000,
    )
    .option("--snapshot-keep-recent <n>", "how many snapshots to keep", wholeNumberFlag(1, 1000), 2)
    .action(async (name: string, flags: AppFlags) => {
      await (await import("./app-serve.ts")).serveBuiltIn(name, flags);
    });
}
