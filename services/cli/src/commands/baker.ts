import { runProcess } from "@quorate/runtime";
import { Command } from "commander";
import { homeOption } from "./flags.ts";

export function bakerCommand(): Command {
  return new Command("baker")
    .description("run one validator of a Tenderbake devnet")
    .addOption(homeOption())
    .action(({ home }: { readonly home: string }) =>
      runProcess({ home, name: "baker", protocol: "tenderbake" }, async (context) =>
        (await import("@quorate/baker")).startHomeBaker(context),
      ),
    );
}
