// Writes the parts of the manual that come from the code. `pnpm references` runs it.
import { writeFileSync } from "node:fs";
import { referencePages } from "./references/pages.mjs";

for (const { file, text } of await referencePages()) writeFileSync(file, text);
