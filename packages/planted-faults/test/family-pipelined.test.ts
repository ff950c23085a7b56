import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";

const FAULTS = [
  {
    protocol: "epoch",
    fault: "a stage 2 vote without a lock",
    edit: { file: "protocols/src/epoch/index.ts", find: "this.lock = this.highest;", put: "" },
  },
  {
    protocol: "epoch-chained",
    fault: "confirming on one QC",
    edit: {
      file: "protocols/src/epoch-chained/chained.ts",
      find: "return parent;",
      put: "return child;",
    },
  },
  {
    protocol: "hotstuff",
    fault: "a stage 3 vote without a lock",
    edit: {
      file: "protocols/src/hotstuff/hotstuff.ts",
      find: "stage >= this.stages - 1",
      put: "false",
    },
  },
];

test.for(FAULTS)("random runs of $protocol catch $fault", { timeout: 600_000 }, async (planted) => {
  const caught = await huntInFamily(planted.protocol, [planted.edit]);
  expect(caught?.property).toBe("agreement");
});
