// Prints the facts of every part as JSON. It runs as a bundle, in the root of the checkout.
import { readFileSync } from "node:fs";
import { SCHEMA } from "../../packages/arena/src/scenario-file/schema.ts";
import * as light from "../../packages/light/src/library/index.ts";
import { fieldsOf, KEYS, SECTIONS } from "../../packages/runtime/src/config/sections.ts";
import { defaultConfig } from "../../packages/runtime/src/index.ts";
import * as library from "../../services/cli/src/library/index.ts";
import { createProgram } from "../../services/cli/src/program.ts";
import { commandFacts } from "./commands.mjs";
import { HOME, schemaFacts, settingFacts } from "./config.mjs";
import { declarationFacts, manifestFacts, valueFacts } from "./exports.mjs";
import { protoFacts } from "./proto.mjs";
import { serviceFacts } from "./services.mjs";

const read = (path) => readFileSync(path, "utf8");
const defaults = { ...defaultConfig(HOME), moniker: "(the host's name)" };

const parts = {
  exports: [
    ...manifestFacts(JSON.parse(read("package.json"))),
    ...declarationFacts("quorate", read("services/cli/src/library/api.d.ts")),
    ...valueFacts("quorate", library),
    ...declarationFacts("quorate/light", read("packages/light/src/library/api.d.ts")),
    ...valueFacts("quorate/light", light),
  ],
  commands: commandFacts(createProgram()),
  config: [
    ...KEYS.map((key) => [key]),
    ...SECTIONS.flatMap(([name, settings]) =>
      settingFacts(name, settings, fieldsOf(defaults, name)),
    ),
  ],
  "scenario-file": schemaFacts("file", SCHEMA),
  proto: protoFacts("packages/proto/node_modules/.bin/buf", "packages/proto"),
  ...(await serviceFacts()),
};

process.stdout.write(JSON.stringify(parts), () => process.exit(0));
