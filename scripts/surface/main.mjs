// Records the public surface in surface/. See "The public surface" in docs/development.md.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { updateRecords } from "./folder.mjs";
import { ROOT, readSurface } from "./read.mjs";

const { values } = parseArgs({ options: { "allow-breaks": { type: "boolean" } } });
const { breaks, additions, isRecorded } = updateRecords(
  join(ROOT, "surface"),
  await readSurface(),
  {
    allowBreaks: values["allow-breaks"],
  },
);

if (additions.length > 0) console.log(`Compatible:\n${additions.join("\n")}\n`);
if (breaks.length > 0) console.log(`Removed or incompatible:\n${breaks.join("\n")}\n`);
if (isRecorded) {
  console.log(breaks.length + additions.length > 0 ? "Recorded." : "The record is up to date.");
} else {
  console.error(
    "Nothing was recorded: what has been released must keep working. If none of this was " +
      "released, or no user can notice, run `pnpm surface --allow-breaks`.",
  );
  process.exitCode = 1;
}
