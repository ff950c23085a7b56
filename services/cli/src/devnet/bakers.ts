// What sets a Tenderbake devnet apart.
import { UserError } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { parseGenesis } from "@quorate/types";
import type { Layout } from "./plan.ts";

/** Bakers relay nothing, so they must be few enough for a full mesh. */
const MAX_BAKERS = 32;

export const BAKER_HEADING = `# Only \`quorate baker\` runs this home. Other commands refuse it.
# A baker runs only "kvstore" or "noop", and refuses changes to [consensus] and [statesync].
protocol = "tenderbake"

`;

/** Refuses the flags that cannot apply. */
export function bakersLayout(layout: Layout, flags: Partial<Layout>): Layout {
  for (const flag of ["sentries", "split"] as const) {
    if (flags[flag] === undefined) continue;
    throw new UserError(`--${flag} does not apply to Tenderbake, where a site is one process`);
  }
  if (layout.validators > MAX_BAKERS) {
    throw new UserError(`--validators: expected at most ${MAX_BAKERS} for Tenderbake`);
  }
  if (layout.app === "ledger") {
    throw new UserError(
      "--app: the ledger's staking changes the validators, and a Tenderbake devnet keeps those " +
        "of its genesis; use kvstore or noop",
    );
  }
  return { ...layout, sentries: 0, split: false };
}

export async function createBakerStore(home: string, genesis: string): Promise<void> {
  const { createStore } = await import("@quorate/baker");
  await createStore(createFileDisk(home), parseGenesis(genesis));
}
