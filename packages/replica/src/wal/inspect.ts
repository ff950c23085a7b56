import { createLogger } from "@quorate/runtime";
import { createMemoryDisk, type Disk } from "@quorate/storage";
import { WAL_PATH, WriteAheadLog } from "./log.ts";

/** The height of the log's last checkpoint, or zero. It opens a copy, since opening repairs. */
export async function lastLoggedHeight(disk: Disk): Promise<number> {
  const bytes = await disk.read(WAL_PATH);
  if (!bytes) return 0;
  const copy = createMemoryDisk(disk.locate("."));
  await copy.replace(WAL_PATH, bytes);
  const logger = createLogger("wal", "silent");
  const { checkpoints } = await WriteAheadLog.open(0, { disk: copy, logger });
  return checkpoints.at(-1)?.height ?? 0;
}
