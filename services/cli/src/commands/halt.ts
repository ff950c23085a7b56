import type { Command } from "commander";
import { clientCommand } from "./client.ts";

export function haltCommands(): Command[] {
  const commands = [
    clientCommand("status")
      .description("say how far a node is, and whether a fork has halted it")
      .action(async (flags) => (await import("../halt/status.ts")).showStatus(flags)),
    clientCommand("report-commit")
      .description("show a node a commit for another block than its own; a valid one halts it")
      .argument("<file>", "a commit in JSON, or another node's answer to the commit route")
      .action(async (file: string, flags) =>
        (await import("../halt/report-commit.ts")).reportCommit(file, flags),
      ),
  ];
  return commands.map((command) => command.option("--json", "print the result as JSON"));
}
