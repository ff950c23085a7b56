// A file is a header, then frames: the payload's length, its checksum, and the payload.
import { crc32 } from "node:zlib";
import { concatBytes, equalBytes, utf8 } from "@quorate/crypto";
import type { JournalFrame } from "@quorate/proto/mempool_journal";
import { type Logger, UserError } from "@quorate/runtime";
import type { Disk, LogFile } from "@quorate/storage";
import { decodeFrame } from "./frame.ts";

export const JOURNAL_PATH = "data/mempool";

const MAGIC = utf8("QUORTXS");
const FORMAT_VERSION = 1;
const HEADER = concatBytes([MAGIC, Uint8Array.of(FORMAT_VERSION)]);
const FRAME_HEADER_BYTES = 8;
const NAME_DIGITS = 12;
const NAME = /^(\d{12})\.log$/;

/** Starting a file and deleting one cost several syncs, so this is about a second of high load. */
export const FILE_BYTES = 16 * 1024 * 1024;

interface File {
  readonly number: number;
  /** Up to the end of its last whole frame. */
  bytes: number;
  /** Without it the file may be something else, so it is never written to. */
  readonly hasHeader: boolean;
}

function pathOf(number: number): string {
  return `${JOURNAL_PATH}/${String(number).padStart(NAME_DIGITS, "0")}.log`;
}

/** Throws on a newer format. */
function hasHeader(bytes: Uint8Array, location: string): boolean {
  const version = bytes[MAGIC.length];
  if (!version || !equalBytes(bytes.subarray(0, MAGIC.length), MAGIC)) return false;
  if (version > FORMAT_VERSION) {
    throw new UserError(
      `${location} has format ${version}, and this release reads up to ${FORMAT_VERSION}; run a newer release`,
    );
  }
  return true;
}

function payloadAt(bytes: Uint8Array, offset: number): Uint8Array | undefined {
  const start = offset + FRAME_HEADER_BYTES;
  if (start > bytes.length) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset + offset);
  const length = view.getUint32(0);
  // Zeros that never reached the disk would pass for an empty frame.
  if (length === 0 || start + length > bytes.length) return undefined;
  const payload = bytes.subarray(start, start + length);
  return crc32(payload) === view.getUint32(4) ? payload : undefined;
}

export interface StoredFrame {
  readonly file: number;
  readonly frame: JournalFrame;
  /** Set when frames before this one could not be read. */
  readonly followsLoss: boolean;
}

/** The journal's numbered files. Only the newest grows, and only the oldest is deleted. */
export class JournalFiles {
  private readonly files: File[] = [];
  private log: LogFile | undefined;

  constructor(private readonly disk: Disk) {}

  get bytes(): number {
    return this.files.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Undefined while the oldest is also the newest. */
  get oldest(): number | undefined {
    return this.files.length > 1 ? this.files[0]?.number : undefined;
  }

  /** Call once, first. It writes nothing, so that a node starts on a full disk. */
  async *read(logger: Logger): AsyncGenerator<StoredFrame> {
    const names = await this.disk.list(JOURNAL_PATH);
    const numbers = names.flatMap((name) => NAME.exec(name)?.[1] ?? []).map(Number);
    let followsLoss = false;
    for (const number of numbers) {
      const location = this.disk.locate(pathOf(number));
      const bytes = (await this.disk.read(pathOf(number))) ?? HEADER;
      const file = { number, bytes: HEADER.length, hasHeader: hasHeader(bytes, location) };
      // Each frame has its own checksum, so those that are whole still count.
      if (!file.hasHeader)
        logger.warn({ file: location }, "the mempool's journal has a damaged header");
      followsLoss ||= number !== (this.files.at(-1)?.number ?? number - 1) + 1;
      this.files.push(file);
      for (let payload = payloadAt(bytes, file.bytes); payload; ) {
        const frame = decodeFrame(payload);
        if (!frame) break;
        yield { file: number, frame, followsLoss };
        file.bytes += FRAME_HEADER_BYTES + payload.length;
        payload = payloadAt(bytes, file.bytes);
      }
      if (file.bytes === bytes.length) continue;
      followsLoss = true;
      if (file.bytes > bytes.length) continue;
      const fields = { file: location, offset: file.bytes, lostBytes: bytes.length - file.bytes };
      logger.warn(fields, "skipping a torn or damaged end of the mempool's journal");
    }
  }

  /** Resolves to the number of the file, once the frame is durable. May be tried again. */
  async append(payload: Uint8Array): Promise<number> {
    const header = new Uint8Array(FRAME_HEADER_BYTES);
    const view = new DataView(header.buffer);
    view.setUint32(0, payload.length);
    view.setUint32(4, crc32(payload));
    try {
      const { file, log } = await this.openNewest();
      log.append(header);
      log.append(payload);
      await log.sync();
      file.bytes += FRAME_HEADER_BYTES + payload.length;
      return file.number;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async removeOldest(): Promise<void> {
    if (this.oldest === undefined) return;
    await this.disk.remove(pathOf(this.oldest));
    this.files.shift();
  }

  async close(): Promise<void> {
    const { log } = this;
    this.log = undefined;
    // Each frame was synced, or its failure reported, when it was appended.
    await log?.close().catch(() => undefined);
  }

  private async openNewest(): Promise<{ file: File; log: LogFile }> {
    const newest = this.files.at(-1);
    if (newest?.hasHeader && !this.log) {
      this.log = await this.disk.openLog(pathOf(newest.number));
      await this.log.truncate(newest.bytes);
    }
    if (newest && this.log && newest.bytes < FILE_BYTES) return { file: newest, log: this.log };
    await this.close();
    const file = { number: (newest?.number ?? 0) + 1, bytes: HEADER.length, hasHeader: true };
    await this.disk.replace(pathOf(file.number), HEADER);
    this.files.push(file);
    this.log = await this.disk.openLog(pathOf(file.number));
    return { file, log: this.log };
  }
}
