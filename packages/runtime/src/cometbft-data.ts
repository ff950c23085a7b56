import type { Disk } from "@quorate/storage";
import { UserError } from "./errors.ts";

/** What a CometBFT node leaves in `data`, whichever database it uses. */
const COMETBFT_DATA = ["blockstore.db", "cs.wal", "evidence.db", "state.db", "tx_index.db"];

/** Beside these, a node would start again from genesis as if the chain had no past. */
export async function requireNoCometBftData(disk: Disk): Promise<void> {
  const found = (await disk.list("data")).filter((name) => COMETBFT_DATA.includes(name));
  if (found.length === 0) return;
  throw new UserError(
    `${disk.locate("data")} holds CometBFT's databases (${found.join(", ")}), which Quorate ` +
      "cannot read. To migrate, stop CometBFT, move them out of the folder, and keep " +
      "priv_validator_state.json. Then start from a genesis that holds the application's exported " +
      "state, with a new chain_id and an initial_height above the last height signed: see " +
      '"Move from CometBFT" in docs/operations.md',
  );
}
