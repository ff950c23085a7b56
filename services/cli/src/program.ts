import { Command } from "commander";
import { appCommand } from "./commands/app.ts";
import { auditCommand } from "./commands/audit.ts";
import { bakerCommand } from "./commands/baker.ts";
import { queryCommand, txCommand } from "./commands/client.ts";
import { compareCommand } from "./commands/compare.ts";
import { deployCommands } from "./commands/deploy.ts";
import { devnetCommand } from "./commands/devnet.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { haltCommands } from "./commands/halt.ts";
import { initCommand } from "./commands/init.ts";
import { ledgerCommands } from "./commands/ledger.ts";
import { lightCommand } from "./commands/light.ts";
import { linksCommand } from "./commands/links.ts";
import { loadCommand } from "./commands/load.ts";
import { operatorCommands } from "./commands/operate.ts";
import { processCommands } from "./commands/processes.ts";
import { recoverCommand } from "./commands/recover.ts";
import { riskCommand } from "./commands/risk.ts";
import { simCommand } from "./commands/sim.ts";
import { VERSION } from "./version.ts";

/** Every command, with its arguments and flags. Nothing runs until it parses a command line. */
export function createProgram(): Command {
  const program = new Command("quorate")
    .description("Byzantine-fault-tolerant replication, compatible with CometBFT v0.38")
    .version(VERSION);

  const commands = [
    devnetCommand(),
    initCommand(),
    txCommand(),
    queryCommand(),
    ...ledgerCommands(),
    lightCommand(),
    simCommand(),
    compareCommand(),
    linksCommand(),
    doctorCommand(),
    recoverCommand(),
    auditCommand(),
    ...haltCommands(),
    riskCommand(),
    loadCommand(),
    ...deployCommands(),
    ...operatorCommands(),
    ...processCommands(),
    bakerCommand(),
    appCommand(),
  ];
  for (const command of commands) program.addCommand(command);
  return program;
}
