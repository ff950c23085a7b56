// A record holds one position, on one chain. Each revision of a chain that forked begins its own.
import { UserError } from "@quorate/runtime";
import type { Disk } from "@quorate/storage";
import { isLaterRevision } from "@quorate/types";
import { BLANK_SIGNING_RECORD, readSigningRecord } from "./record.ts";

/** Names the chain until the first signature does. */
export function blankRecordFor(chainId: string): string {
  return `${JSON.stringify({ ...JSON.parse(BLANK_SIGNING_RECORD), chain_id: chainId }, null, 2)}\n`;
}

/** Undefined if there is no record, or it names no chain. */
export async function chainOfRecord(disk: Disk, path: string): Promise<string | undefined> {
  return (await readSigningRecord(disk, path))?.chainId;
}

/** Such a record knows nothing of what the key signed here, and signing here would erase it. */
export async function requireNoLaterRecord(
  disk: Disk,
  path: string,
  chainId: string,
): Promise<void> {
  const recorded = await chainOfRecord(disk, path);
  if (recorded === undefined || !isLaterRevision(recorded, chainId)) return;
  throw new UserError(
    `${disk.locate(path)} is a record of ${JSON.stringify(recorded)}, a later revision than this ` +
      `home's ${JSON.stringify(chainId)}, so the key could sign twice here. Bring the home to ` +
      "that revision with `quorate recover apply`, which leaves such a record as it is",
  );
}
