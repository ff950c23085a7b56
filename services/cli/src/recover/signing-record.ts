import { utf8 } from "@quorate/crypto";
import { blankRecordFor, chainOfRecord, readSigningRecord } from "@quorate/replica/signing";
import type { Disk } from "@quorate/storage";
import { type Genesis, isLaterRevision } from "@quorate/types";
import { isPresent } from "../home/files.ts";
import type { Home } from "../operate/home.ts";

const KEPT_RECORD_PATH = "data/priv_validator_state.json";

export interface RecordChange {
  readonly hasNewSigningRecord: boolean;
  /** The height in a record that stays because it names no chain. */
  readonly signingFloor?: number;
}

/**
 * A record that may cover the new chain, or a later one, stays. Where there is none, none is made:
 * the key may have signed the new chain elsewhere.
 */
export async function beginSigningRecord(
  { disk, config: { privValidatorStateFile: path } }: Home,
  kept: Disk,
  { chainId, initialHeight }: Genesis,
): Promise<RecordChange> {
  const [bytes, recorded] = [await disk.read(path), await chainOfRecord(disk, path)];
  const hasMovedOn = recorded && (recorded === chainId || isLaterRevision(recorded, chainId));
  if (!bytes || hasMovedOn) return { hasNewSigningRecord: false };
  const height = (await readSigningRecord(disk, path))?.record?.height ?? 0;
  if (recorded === undefined && height >= initialHeight) {
    return { hasNewSigningRecord: false, signingFloor: height };
  }
  if (!isPresent(kept.locate(KEPT_RECORD_PATH))) await kept.replace(KEPT_RECORD_PATH, bytes);
  await disk.replace(path, utf8(blankRecordFor(chainId)));
  return { hasNewSigningRecord: true };
}
