import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";

const FAULTS = [
  {
    protocol: "chained",
    fault: "the lock ignored",
    file: "lock.ts",
    find: "lockQC.height > this.atEntry.height",
    put: "true",
    breaks: "agreement",
  },
  {
    protocol: "lowest-id",
    fault: "an equivocator's children not ignored",
    file: "selection.ts",
    find: "it.creator !== child.creator",
    put: "true",
    breaks: "settling",
  },
  {
    protocol: "accountable-forking",
    fault: "a vote for a shorter chain",
    file: "process.ts",
    find: "!this.#ledger.extendsALongestChain(block)",
    put: "!this.#ledger.notarized.get(block.parent)",
    breaks: "accountability",
  },
];

test.for(FAULTS)("$protocol: random runs catch $fault", { timeout: 600_000 }, async (planted) => {
  const { protocol, file, find, put, breaks } = planted;
  const edit = { file: `protocols/src/${protocol}/${file}`, find, put };
  expect((await huntInFamily(protocol, [edit]))?.property).toBe(breaks);
});
