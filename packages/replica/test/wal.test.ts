import { concatBytes } from "@quorate/crypto";
import { Checkpoint } from "@quorate/proto/store";
import { createMemoryDisk } from "@quorate/storage";
import { testBlockId, testContext } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeFrame } from "../src/wal/frames.ts";
import { WAL_PATH, WriteAheadLog } from "../src/wal/log.ts";

const RUNS = { seed: 1, numRuns: 150 };
const HEIGHT = 7;
const HEADER_BYTES = 8;
const { logger } = testContext();

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const valueAtRound = optional(fc.record({ value: fc.string(), round: fc.nat() }));
const checkpoint = fc
  .record({
    round: fc.nat(),
    step: fc.integer({ min: 1, max: 3 }),
    locked: valueAtRound,
    valid: valueAtRound,
    intent: optional(fc.record({ blockId: optional(fc.constant(testBlockId("a"))) })),
  })
  .map((fields) => ({ height: HEIGHT, proposals: [], votes: [], ...fields }));
const checkpoints = fc.array(checkpoint, { minLength: 1, maxLength: 5 });
const place = fc.noBias(fc.nat());
const junk = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 100, size: "max" }),
  fc
    .tuple(fc.integer({ min: 1, max: 100 }), fc.constantFrom(0, 0xff))
    .map(([length, byte]) => new Uint8Array(length).fill(byte)),
);

const encoded = (list) =>
  list.map((item) => Buffer.from(Checkpoint.encode(item).finish()).toString("hex"));
const open = (disk) => WriteAheadLog.open(HEIGHT, { disk, logger });

/** The file, and the offset at which each record starts, followed by the file's length. */
async function written(list) {
  const disk = createMemoryDisk();
  const { log } = await open(disk);
  const bounds = [HEADER_BYTES];
  for (const item of list) {
    await log.write(item);
    bounds.push((await disk.read(WAL_PATH)).length);
  }
  return { bytes: await disk.read(WAL_PATH), bounds };
}

async function diskWith(bytes) {
  const disk = createMemoryDisk();
  await disk.replace(WAL_PATH, bytes);
  return disk;
}

/** The log gives exactly these records, and a record that is written next follows them. */
async function expectRecords(bytes, list) {
  const disk = await diskWith(bytes);
  const { log, checkpoints: found } = await open(disk);
  expect(encoded(found)).toEqual(encoded(list));
  const next = { height: HEIGHT, proposals: [], votes: [], round: 1, step: 1 };
  await log.write(next);
  expect(encoded((await open(disk)).checkpoints)).toEqual(encoded([...list, next]));
}

/** The log is refused, and left as it was. */
async function expectRefusal(bytes, problem) {
  const disk = await diskWith(bytes);
  await expect(open(disk)).rejects.toThrow(new RegExp(`^/memory/${WAL_PATH} ${problem}\\b`));
  expect(Buffer.compare(await disk.read(WAL_PATH), bytes)).toBe(0);
}

test("a log that is cut anywhere, and then has any tail or none, gives its whole records", async () => {
  const tails = fc.oneof(fc.constant(new Uint8Array()), junk);
  await fc.assert(
    fc.asyncProperty(checkpoints, place, tails, async (list, pick, tail) => {
      const { bytes, bounds } = await written(list);
      const cut = HEADER_BYTES + (pick % (bytes.length - HEADER_BYTES + 1));
      const torn = concatBytes([bytes.subarray(0, cut), tail]);
      // The tail may happen to put back what was cut.
      const isWhole = (end) => Buffer.compare(torn.subarray(0, end), bytes.subarray(0, end)) === 0;
      await expectRecords(torn, list.slice(0, bounds.findLastIndex(isWhole)));
    }),
    RUNS,
  );
});

test("a tail after a whole log costs no record", async () => {
  await fc.assert(
    fc.asyncProperty(checkpoints, junk, async (list, tail) => {
      await expectRecords(concatBytes([(await written(list)).bytes, tail]), list);
    }),
    RUNS,
  );
});

test("a flipped bit costs the last record if it is there, and is otherwise reported", async () => {
  await fc.assert(
    fc.asyncProperty(checkpoints, place, fc.nat(7), async (list, pick, bit) => {
      const { bytes, bounds } = await written(list);
      const offset = HEADER_BYTES + (pick % (bytes.length - HEADER_BYTES));
      bytes[offset] ^= 1 << bit;
      const start = bounds.findLast((bound) => bound <= offset);
      if (start === bounds.at(-2)) await expectRecords(bytes, list.slice(0, -1));
      else await expectRefusal(bytes, `is damaged at offset ${start}`);
    }),
    RUNS,
  );
});

test("any cut or flipped bit in the file's header is reported", async () => {
  const { bytes } = await written([]);
  for (let offset = 0; offset < HEADER_BYTES; offset++) {
    await expectRefusal(bytes.subarray(0, offset), "is damaged at offset 0");
    for (let bit = 0; bit < 8; bit++) {
      const isLaterVersion = offset === HEADER_BYTES - 1 && bit > 0;
      await expectRefusal(
        bytes.with(offset, bytes[offset] ^ (1 << bit)),
        isLaterVersion ? "has format version" : "is damaged at offset 0",
      );
    }
  }
});

test("any overwritten stretch before the last record is reported", async () => {
  const several = fc.array(checkpoint, { minLength: 2, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(several, place, junk, async (list, pick, stretch) => {
      const { bytes, bounds } = await written(list);
      const offset = HEADER_BYTES + (pick % (bounds.at(-2) - HEADER_BYTES));
      const damaged = bytes.slice();
      damaged.set(stretch.subarray(0, bounds.at(-2) - offset), offset);
      const first = damaged.findIndex((byte, index) => byte !== bytes[index]);
      fc.pre(first >= 0);
      const start = bounds.findLast((bound) => bound <= first);
      await expectRefusal(damaged, `is damaged at offset ${start}`);
    }),
    RUNS,
  );
});

test("a record that is not a checkpoint is damage, whatever its checksum", async () => {
  const disk = createMemoryDisk();
  await open(disk);
  const bytes = concatBytes([await disk.read(WAL_PATH), encodeFrame(Uint8Array.of(0xff))]);
  await expectRefusal(bytes, `is damaged at offset ${HEADER_BYTES}`);
});
