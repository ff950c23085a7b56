import { parseDuration } from "@quorate/runtime";
import { Command, InvalidArgumentError, Option } from "commander";
import type { AuditFlags } from "./audit-run.ts";
import { chainIdFlag, explained, repeated } from "./flags.ts";
import { hashFlag } from "./light-flags.ts";

const DAY_MS = 24 * 3600 * 1000;

const deadlineFlag = explained((text) => {
  const deadlineMs = parseDuration(text);
  if (deadlineMs >= 1 && deadlineMs <= DAY_MS) return deadlineMs;
  throw new Error("expected a duration from 1ms to 24h");
});

function fileFlag(text: string): string {
  if (text === "") throw new InvalidArgumentError("expected the path of a file");
  return text;
}

function withSharedFlags(command: Command): Command {
  return command
    .option("--chain-id <id>", "refuse a fork of any other chain", chainIdFlag)
    .option("--validators-hash <hex>", "refuse a fork of any other validator set", hashFlag)
    .option("--json", "print the verdict as JSON");
}

function verifyCommand(): Command {
  const verify = new Command("verify")
    .description("check a proof offline, and say whom it accuses")
    .argument("<proof.json>", "the file that an audit wrote");
  return withSharedFlags(verify).action(async (file: string) => {
    // Commander gives a flag to the first command that knows it, which is `audit`.
    const audit = verify.parent as Command;
    const stray = audit.options.find(
      (option) =>
        audit.getOptionValueSource(option.attributeName()) === "cli" &&
        !verify.options.some(({ long }) => long === option.long),
    );
    if (stray) verify.error(`error: audit verify works offline, and takes no ${stray.long}`);
    const { verifyProofFile } = await import("./audit-verify.ts");
    await verifyProofFile(file, audit.opts());
  });
}

export function auditCommand(): Command {
  const audit = new Command("audit")
    .description("find who caused a fork, and write the proof")
    .argument("[commits...]", "two files, as /commit returns them (default: ask the gateways)")
    .option("--gateway <url>", "a gateway to ask; repeat it for every site", repeated(String))
    .option(
      "--validators <file>",
      "the commits' validators, as /validators returns them; repeat it for each page",
      repeated(fileFlag),
    )
    .option("--proof <file>", "an earlier proof, to add justifications to", fileFlag)
    .option(
      "--out <file>",
      "where to write the proof (default: the earlier one, else fork-proof.json)",
      fileFlag,
    )
    .addOption(
      new Option("--deadline <duration>", "how long to keep asking for justifications")
        .argParser(deadlineFlag)
        .default(deadlineFlag("30s"), "30s"),
    );
  return withSharedFlags(audit)
    .addCommand(verifyCommand())
    .action(async (commits: string[], flags: AuditFlags) => {
      const { runAudit } = await import("./audit-run.ts");
      await runAudit(commits, flags);
    });
}
