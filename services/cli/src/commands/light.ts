import { Command } from "commander";
import { homeOption, repeated } from "./flags.ts";
import { hashFlag, heightFlag, nowOption, type TrustFlags, withTrustFlags } from "./light-flags.ts";
import type { InitFlags } from "./light-init.ts";
import type { VerifyFlags } from "./light-verify.ts";

function withProviderFlags(command: Command): Command {
  return command
    .requiredOption("--primary <url>", "the RPC address of the node to fetch from")
    .option(
      "--witness <url>",
      "another node to compare the result with; may be repeated",
      repeated(String),
    )
    .option("--sequential", "verify every header on the way, instead of skipping");
}

function initCommand(): Command {
  const command = withProviderFlags(new Command("init"))
    .description("show the header that some nodes agree on, and save it as a home's trust root")
    .addOption(homeOption())
    .option(
      "--trust-height <height>",
      "the root's height (default: the highest that all have)",
      heightFlag,
    )
    .option(
      "--trust-hash <hex>",
      "the hash that it must have, from a source that you trust",
      hashFlag,
    );
  return withTrustFlags(command).action(async (flags: InitFlags) => {
    const { lightInit } = await import("./light-init.ts");
    await lightInit(flags);
  });
}

function verifyCommand(): Command {
  const command = withProviderFlags(new Command("verify"))
    .description("verify a header of any CometBFT chain, starting from one that you trust")
    .requiredOption("--trust-height <height>", "the height of the trusted header", heightFlag)
    .requiredOption("--trust-hash <hex>", "the hash of the trusted header", hashFlag)
    .option("--height <height>", "the height to verify (default: the latest)", heightFlag)
    .addOption(nowOption());
  return withTrustFlags(command).action(async (flags: VerifyFlags) => {
    const { lightVerify } = await import("./light-verify.ts");
    await lightVerify(flags);
  });
}

function checkCommand(): Command {
  const command = new Command("check")
    .description("judge one step of verification, offline")
    .argument("<trusted.json>", "{ signed_header, next_validator_set } in RPC form")
    .argument("<untrusted.json>", "{ signed_header, validator_set, next_validator_set }")
    .addOption(nowOption());
  return withTrustFlags(command).action(
    async (trusted: string, untrusted: string, flags: TrustFlags) => {
      const { lightCheck } = await import("./light-check.ts");
      lightCheck(trusted, untrusted, flags);
    },
  );
}

export function lightCommand(): Command {
  return new Command("light")
    .description("verify headers without running a node")
    .addCommand(initCommand())
    .addCommand(verifyCommand())
    .addCommand(checkCommand());
}
