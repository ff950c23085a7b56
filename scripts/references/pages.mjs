import { readFileSync } from "node:fs";
import { join } from "node:path";
import { commandsPage } from "./commands.mjs";
import { fillKeyTables } from "./config.mjs";

const DOCS = join(import.meta.dirname, "../../docs");

/** Each page that comes from the code, with the text that it should have. */
export async function referencePages() {
  // The default image is named for the release, which the commands read as they load.
  process.env.QUORATE_VERSION = "VERSION";
  const { createProgram } = await import("../../services/cli/src/program.ts");
  const configuration = join(DOCS, "configuration.md");
  return [
    { file: join(DOCS, "commands.md"), text: commandsPage(createProgram()) },
    { file: configuration, text: fillKeyTables(readFileSync(configuration, "utf8")) },
  ];
}
