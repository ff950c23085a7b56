// LMDB maps its file and trusts it, so reading a page that was cut off kills the process. The
// offsets are those of lmdb-js's own format, on a 64-bit little-endian machine.
import { fstatSync, readSync } from "node:fs";

const PAGE = { flags: 18, pointerBytes: 20, headerBytes: 24 };
const META = { mark: 24, pageBytes: 48, roots: [88, 136], lastPage: 144, commit: 152, bytes: 160 };
const NODE = { flags: 4, keyBytes: 6, headerBytes: 8 };
const OVERFLOW = { firstPage: 0, pages: 16 };
const LMDB_MARK = 0xbeefc0de;
const IS_BRANCH = 1;
const HAS_OVERFLOW = 1;

function bytesAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(fd, bytes, 0, length, position);
  return bytes;
}

/** The root of an empty tree reads as -1. */
function numberAt(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigInt64LE(offset));
}

/** The first two pages take turns to describe the latest commit. */
function latestMeta(fd: number): Buffer {
  const first = bytesAt(fd, 0, META.bytes);
  const second = bytesAt(fd, first.readUInt32LE(META.pageBytes), META.bytes);
  return numberAt(second, META.commit) > numberAt(first, META.commit) ? second : first;
}

function usesOnly(pageCount: number, fd: number, meta: Buffer): boolean {
  const pageBytes = meta.readUInt32LE(META.pageBytes);
  const unread = META.roots.map((offset) => numberAt(meta, offset)).filter((root) => root >= 0);
  for (let visits = 0; unread.length > 0; visits++) {
    const number = unread.pop() as number;
    if (number >= pageCount || visits > pageCount) return false;
    const page = bytesAt(fd, number * pageBytes, pageBytes);
    for (let pointer = 0; pointer < page.readUInt16LE(PAGE.pointerBytes); pointer += 2) {
      const node = PAGE.headerBytes + page.readUInt16LE(PAGE.headerBytes + pointer);
      if (page.readUInt16LE(PAGE.flags) & IS_BRANCH) {
        unread.push(page.readUIntLE(node, 6));
      } else if (page.readUInt16LE(node + NODE.flags) & HAS_OVERFLOW) {
        const data = node + NODE.headerBytes + page.readUInt16LE(node + NODE.keyBytes);
        const first = numberAt(page, data + OVERFLOW.firstPage);
        if (first + numberAt(page, data + OVERFLOW.pages) > pageCount) return false;
      }
    }
  }
  return true;
}

/** Whether the file lacks a page that its latest commit needs. */
export function isCutShort(fd: number): boolean {
  const meta = latestMeta(fd);
  if (meta.readUInt32LE(META.mark) !== LMDB_MARK) return false;
  const pageCount = Math.floor(fstatSync(fd).size / meta.readUInt32LE(META.pageBytes));
  if (pageCount > numberAt(meta, META.lastPage)) return false;
  // A sound file is short too if its last pages were freed before they were ever written.
  try {
    if (usesOnly(pageCount, fd, meta)) return false;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  // Another process that is writing may have reused pages meanwhile.
  return meta.equals(latestMeta(fd));
}
