import { merkleRoot, NO_BYTES } from "@quorate/crypto";
import { TxResult } from "@quorate/proto/abci";

/** Logs and events may differ between nodes, so they are left out. */
function hashedBytes({ code, data, gasWanted, gasUsed }: TxResult): Uint8Array {
  if (code === 0 && data.length === 0 && gasWanted === 0n && gasUsed === 0n) return NO_BYTES;
  const unhashed = { log: "", info: "", events: [], codespace: "" };
  return TxResult.encode({ code, data, gasWanted, gasUsed, ...unhashed }).finish();
}

/** The next header's last results hash. */
export function resultsHash(results: readonly TxResult[]): Uint8Array {
  return merkleRoot(results.map(hashedBytes));
}
