import { Command } from "commander";
import { homeOption, repeated, wholeNumberFlag } from "./flags.ts";
import { avoidHoldersProcessId } from "./own-process-id.ts";

const JSON_HELP = "print the result as JSON";

function planCommand(): Command {
  return new Command("plan")
    .description("show and write a plan to restart the chain; it changes no node (the default)")
    .argument("<proof>", "the file that `quorate audit` wrote")
    .requiredOption("--gateway <url>", "a gateway of a branch; give one for each", repeated(String))
    .option("--out <file>", "the plan; its transactions go beside it", "recovery-plan.json")
    .option("--remove-unjustified", "also remove the unjustified, whose guilt is not proven")
    .option("--missing-branch", "go on although no gateway has one of the proof's two blocks")
    .option("--json", JSON_HELP)
    .action(async (proof, flags) => (await import("../recover/plan.ts")).plan(proof, flags));
}

function signCommand(): Command {
  return new Command("sign")
    .description("hold a plan to this home's chain, and sign it with the validator's key")
    .argument("<plan>")
    .addOption(homeOption())
    .option("--key <file>", "the validator's key file (default: the home's)")
    .option("--out <file>", "the signature (default: beside the plan, named for the validator)")
    .option(
      "--unsafe-sign-another-plan",
      "sign although this key has signed another plan; that signature stays valid, so both plans " +
        "may be certified, and the chain would fork again",
    )
    .option("--json", JSON_HELP)
    .action(async (plan, flags) => (await import("../recover/sign.ts")).sign(plan, flags));
}

function certifyCommand(): Command {
  return new Command("certify")
    .description("join a plan and enough signatures into a recovery certificate")
    .argument("<plan>")
    .argument("[signatures...]")
    .option("--out <file>", "the certificate", "recovery-certificate.json")
    .option("--json", JSON_HELP)
    .action(async (plan, signatures, flags) =>
      (await import("../recover/certify.ts")).certify(plan, signatures, flags),
    );
}

function verifyCommand(): Command {
  return new Command("verify")
    .description("check a recovery certificate, offline")
    .argument("<certificate>")
    .option("--transactions <file>", "check the plan's file of transactions too")
    .option("--json", JSON_HELP)
    .action(async (file, flags) => (await import("../recover/verify.ts")).verify(file, flags));
}

function applyCommand(): Command {
  return new Command("apply")
    .description("move a stopped home, or a whole devnet, to the new chain; it deletes nothing")
    .argument("<certificate>")
    .addOption(homeOption())
    .option("--accept-unjustified", "agree to remove validators whose guilt is not proven")
    .option("--trust-certificate", "go on although the home cannot confirm the fork")
    .option("--json", JSON_HELP)
    .action(async (file, flags) => (await import("../recover/apply.ts")).apply(file, flags));
}

function offerCommand(): Command {
  return new Command("offer")
    .description("offer the branches' transactions to the new chain, and report on each")
    .argument("<certificate>")
    .requiredOption("--gateway <url>", "a gateway of the new chain")
    .option("--transactions <file>", "the plan's transactions (default: beside the certificate)")
    .option(
      "--timeout <seconds>",
      "give up after this long without progress",
      wholeNumberFlag(1, 86_400),
      60,
    )
    .option("--json", "print one line of JSON for each transaction")
    .action(async (file, flags) => (await import("../recover/offer.ts")).offer(file, flags));
}

export function recoverCommand(): Command {
  return new Command("recover")
    .description("restart a forked chain from its last common block, beginning with a plan")
    .hook("preAction", avoidHoldersProcessId)
    .addCommand(planCommand(), { isDefault: true })
    .addCommand(signCommand())
    .addCommand(certifyCommand())
    .addCommand(verifyCommand())
    .addCommand(applyCommand())
    .addCommand(offerCommand());
}
