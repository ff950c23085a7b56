import { rm } from "node:fs/promises";
import { join } from "node:path";
import { applicationNames } from "@quorate/apps";
import { UserError } from "@quorate/runtime";
import { isPresent } from "../home/files.ts";
import { faucetFileOf } from "../ledger/faucet.ts";
import { bakersLayout } from "./bakers.ts";
import { createHomes } from "./create.ts";
import { findNatsServer } from "./launch.ts";
import { addressesOf, DEFAULT_LAYOUT, type Layout, membersOf } from "./plan.ts";
import { finishMove, movePorts, requireFree } from "./ports.ts";
import { layoutFileOf, readLayout, saveLayout } from "./stored-layout.ts";

function withFlags(base: Layout, flags: Partial<Layout>): Layout {
  return {
    protocol: flags.protocol ?? base.protocol ?? "tendermint",
    validators: flags.validators ?? base.validators,
    sentries: flags.sentries ?? base.sentries,
    split: flags.split ?? base.split,
    app: flags.app ?? base.app,
    basePort: flags.basePort ?? base.basePort,
  };
}

async function create(folder: string, layout: Layout): Promise<Layout> {
  if (!applicationNames.includes(layout.app)) {
    const choices = `one of ${applicationNames.join(", ")}`;
    throw new UserError(`--app: expected ${choices}, got ${JSON.stringify(layout.app)}`);
  }
  const taken = [...membersOf(layout).map(({ name }) => name), "config"]
    .map((name) => join(folder, name))
    .concat(layout.app === "ledger" ? [faucetFileOf(folder)] : [])
    .find(isPresent);
  if (taken) {
    throw new UserError(
      `${taken} exists but ${layoutFileOf(folder)} does not, so this is no devnet's home; ` +
        "choose another --home",
    );
  }
  if (layout.split) findNatsServer();
  await requireFree(addressesOf(layout), layout);
  await saveLayout(folder, { ...layout, complete: false });
  await createHomes(folder, layout);
  await saveLayout(folder, { ...layout, complete: true });
  return layout;
}

async function resume(folder: string, stored: Layout, layout: Layout): Promise<Layout> {
  for (const flag of ["protocol", "validators", "sentries", "split", "app"] as const) {
    if (layout[flag] === stored[flag]) continue;
    const made = flag === "split" ? "without --split" : `with --${flag} ${stored[flag]}`;
    throw new UserError(
      `the devnet in ${folder} was made ${made}; leave --${flag} out to resume it, ` +
        "or choose another --home for a new one",
    );
  }
  finishMove(folder, stored);
  if (layout.basePort !== stored.basePort) {
    await requireFree(addressesOf(layout), layout);
    await movePorts(folder, stored, layout);
  }
  return layout;
}

/** Leaves a whole devnet in the folder, which the caller has locked, and gives its layout. */
export async function prepareFolder(folder: string, flags: Partial<Layout>): Promise<Layout> {
  const stored = readLayout(folder);
  const asked = withFlags(stored ?? DEFAULT_LAYOUT, flags);
  const layout = asked.protocol === "tenderbake" ? bakersLayout(asked, flags) : asked;
  if (stored?.complete) return resume(folder, withFlags(stored, {}), layout);
  // The creation was interrupted, so no key in these homes has signed anything.
  for (const { name } of stored ? membersOf(stored) : []) {
    await rm(join(folder, name), { recursive: true, force: true });
  }
  if (stored?.app === "ledger") await rm(faucetFileOf(folder), { force: true });
  return create(folder, layout);
}
