import { equalBytes, utf8 } from "@quorate/crypto";
import { encodeProto } from "@quorate/proto/encode";
import { Checkpoint } from "@quorate/proto/store";
import { type Logger, UserError } from "@quorate/runtime";
import type { Disk, LogFile } from "@quorate/storage";
import { encodeFrame, type Frame, readFrames } from "./frames.ts";

export const WAL_PATH = "data/consensus.wal";

const MAGIC = utf8("QUORWAL");
const FORMAT_VERSION = 1;
const HEADER = Uint8Array.of(...MAGIC, FORMAT_VERSION);

/** Decided heights are cut away once they fill this much, which spares most heights a sync. */
const TRIM_AT_BYTES = 1024 * 1024;

function checkHeader(bytes: Uint8Array, file: string): void {
  const version = bytes[MAGIC.length];
  if (!equalBytes(bytes.subarray(0, MAGIC.length), MAGIC) || !version) {
    throw new UserError(`${file} is damaged at offset 0, or is not a write-ahead log`);
  }
  if (version > FORMAT_VERSION) {
    throw new UserError(
      `${file} has format version ${version}, and this release reads up to ${FORMAT_VERSION}; run a newer release`,
    );
  }
}

function damage(file: string, offset: number): UserError {
  return new UserError(
    `${file} is damaged at offset ${offset}, so this validator cannot tell what it is ` +
      "locked on. Move the file away to go on from the signing record alone.",
  );
}

function checkpointIn({ offset, payload }: Frame, file: string): Checkpoint {
  try {
    return Checkpoint.decode(payload);
  } catch {
    throw damage(file, offset);
  }
}

/** The checkpoints from `height` on, and where the last whole frame ends. */
function readLog(
  bytes: Uint8Array,
  height: number,
  file: string,
): { checkpoints: Checkpoint[]; length: number } {
  checkHeader(bytes, file);
  const checkpoints: Checkpoint[] = [];
  let length = HEADER.length;
  for (const frame of readFrames(bytes, length)) {
    const checkpoint = checkpointIn(frame, file);
    // Each frame is synced before the next is written, so a crash can tear only the last. Damage
    // before a frame of a decided height is harmless, being of a decided height itself.
    if (frame.offset !== length && checkpoint.height >= height) throw damage(file, length);
    if (checkpoint.height >= height) checkpoints.push(checkpoint);
    length = frame.end;
  }
  return { checkpoints, length };
}

/** What a validator has seen and is about to sign, for the height that it is deciding. */
export class WriteAheadLog {
  private constructor(
    private readonly file: LogFile,
    private length: number,
  ) {}

  static async open(
    height: number,
    { disk, logger }: { readonly disk: Disk; readonly logger: Logger },
  ): Promise<{ log: WriteAheadLog; checkpoints: Checkpoint[] }> {
    let bytes = await disk.read(WAL_PATH);
    if (!bytes) {
      bytes = HEADER;
      await disk.replace(WAL_PATH, bytes);
    }
    const { checkpoints, length } = readLog(bytes, height, disk.locate(WAL_PATH));
    const file = await disk.openLog(WAL_PATH);
    if (length < bytes.length) {
      logger.warn({ file: disk.locate(WAL_PATH), offset: length }, "cutting off a torn write");
      await file.truncate(length);
    }
    return { log: new WriteAheadLog(file, length), checkpoints };
  }

  /** One at a time. Resolves once the checkpoint is durable. */
  async write(checkpoint: Checkpoint): Promise<void> {
    const frame = encodeFrame(encodeProto(Checkpoint, checkpoint));
    this.file.append(frame);
    this.length += frame.length;
    await this.file.sync();
  }

  /** Call between heights, once the decided block is durable. */
  async trim(): Promise<void> {
    if (this.length < TRIM_AT_BYTES) return;
    await this.file.truncate(HEADER.length);
    this.length = HEADER.length;
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
