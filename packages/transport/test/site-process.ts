// A process that tests can freeze. It closes its site when its input ends, and should then exit.
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { defaultConfig, systemClock } from "@quorate/runtime";
import { Registry } from "prom-client";
import { openSite } from "../src/index.ts";

const defaults = defaultConfig("/unused");
const quiet = () => {};
const site = await openSite({
  config: { ...defaults, site: { ...defaults.site, ...JSON.parse(process.argv[2]) } },
  clock: systemClock,
  logger: { info: quiet, warn: quiet, error: console.error },
  metrics: new Registry(),
});
site.serve(ChainDefinition, { results: () => ({ height: 1, response: [], txHashes: [] }) });
site.serve(EvidencePoolDefinition, {
  offers(stream) {
    stream.send({ evidence: [] });
    return { message: quiet, closed: quiet };
  },
});
site.connect(EvidencePoolDefinition).offers({ message: quiet, closed: quiet });
process.stdin.on("end", () => site.close()).resume();
console.log("serving");
