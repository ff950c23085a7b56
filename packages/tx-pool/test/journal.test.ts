import { crc32 } from "node:zlib";
import { concatBytes, utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JOURNAL_PATH } from "../src/index.ts";
import { IN_CACHE, numbered, result, startSite, texts } from "./site.ts";

const FIRST_FILE = `${JOURNAL_PATH}/000000000001.log`;
const MIB = 1024 * 1024;

/** What a loss of power leaves: only what was synced. */
async function survivorOf(disk) {
  const copy = createMemoryDisk();
  for (const name of await disk.list(JOURNAL_PATH)) {
    const bytes = await disk.read(`${JOURNAL_PATH}/${name}`);
    if (bytes) await copy.replace(`${JOURNAL_PATH}/${name}`, bytes);
  }
  return copy;
}

const restart = async (site, config = {}) => startSite(config, await survivorOf(site.disk));

/** When full, it takes half of a write and fails. */
function moodyDisk() {
  const real = createMemoryDisk();
  const disk = {
    ...real,
    isFull: false,
    syncs: 0,
    beforeSync: (): unknown => undefined,
    async openLog(path: string) {
      const log = await real.openLog(path);
      const pieces = [];
      return {
        append: (bytes) => pieces.push(bytes),
        truncate: (length) => log.truncate(length),
        close: () => log.close(),
        async sync() {
          const bytes = concatBytes(pieces.splice(0));
          disk.syncs++;
          await disk.beforeSync();
          log.append(disk.isFull ? bytes.subarray(0, bytes.length >> 1) : bytes);
          await log.sync();
          if (disk.isFull) throw new Error("ENOSPC");
        },
      };
    },
  };
  return disk;
}

describe("after a loss of power", () => {
  test.each([false, true])("what was acknowledged is back, skipResults %s", async (skips) => {
    const before = await startSite();
    await before.attach({ manual: skips });
    await before.gossip(["from a peer"]);
    await before.submit(["b", "a", "c"], skips);
    const after = await restart(before);
    expect(await after.status("a")).toBe("pending");
    const replica = await after.attach();
    expect(replica.checks).toEqual(["check b,a,c at 0"]);
    expect(await replica.reap()).toEqual(["b", "a", "c"]);
    await after.clock.advance(5500);
    expect(after.announced.flatMap(({ txs }) => texts(txs))).toEqual(["b", "a", "c"]);
  });

  test("what was committed meanwhile is never checked, proposed or gossiped", async () => {
    const before = await startSite();
    const old = await before.attach({ height: 20 });
    await before.submit(["a", "b", "c", "d"]);
    await old.commit(["a"]);
    await before.clock.advance(500);
    await old.commit(["b"]);
    const after = await restart(before);
    const replica = await after.attach({ height: 23 });
    expect(replica.cursor).toBeLessThanOrEqual(21);
    await after.clock.advance(6000);
    expect(await replica.reap()).toEqual([]);
    await replica.commit(["b"], [], 22);
    await replica.commit(["c"], [], 23);
    expect(replica.checks).toEqual(["check d at 23"]);
    expect(after.announced).toEqual([]);
    expect(await replica.reap()).toEqual(["d"]);
    expect(await after.status("b")).toBe("committed at 22");
  });

  test("late gossip brings back nothing of the last blocks", async () => {
    const { attach, gossip, submit, status } = await startSite();
    await gossip(["early"]);
    const replica = await attach({ height: 50 });
    expect(replica.cursor).toBe(40);
    await replica.commit(["early", "late"], [], 41);
    await gossip(["late"]);
    expect(await replica.reap()).toEqual([]);
    expect([await submit(["late"]), await status("late")]).toEqual([[IN_CACHE], "committed at 41"]);
  });

  test("what a pruned block may hold is dropped, and says so after the next loss too", async () => {
    const before = await startSite();
    await before.attach({ height: 5 });
    await before.submit(["a"]);
    const after = await restart(before);
    const replica = await after.attach({ height: 90 });
    await replica.commit([], [], 90);
    expect(await replica.reap()).toEqual([]);
    expect(await (await restart(after)).status("a")).toBe(
      "dropped: the mempool could not read blocks 6 to 89, which may hold this transaction",
    );
  });

  test("a chain that is now lower than the journal is still followed", async () => {
    const before = await startSite();
    await before.attach({ height: 100 });
    await before.submit(["a"]);
    const replica = await (await restart(before)).attach({ height: 3 });
    expect(await replica.reap()).toEqual(["a"]);
    await replica.commit(["a"]);
    expect(await replica.reap()).toEqual([]);
  });

  test("an application that kept running may take them for replays: the next block decides", async () => {
    const before = await startSite();
    await before.attach();
    await before.submit(["good", "stale"]);
    const after = await restart(before);
    const replica = await after.attach({ app: () => result(3) });
    expect([await after.status("good"), await replica.reap()]).toEqual(["pending", []]);
    replica.app = (tx) => result(tx === "good" ? 0 : 3, 7n);
    await replica.commit();
    expect(await replica.reap()).toEqual(["good"]);
    expect(await replica.reap({ maxBytes: 99, maxGas: 6n })).toEqual([]);
    expect(await after.status("stale")).toBe("dropped: a recheck failed with code 3");
  });

  test("what a smaller pool has no room for is reported as dropped", async () => {
    const before = await startSite();
    await before.attach();
    await before.submit(["a", "b"]);
    const after = await restart(before, { size: 1 });
    expect(await after.status("a")).toBe("pending");
    expect(await after.status("b")).toContain("dropped: mempool is full");
  });

  test("in any order of events, each acknowledged transaction is pending, dropped or committed", async () => {
    const txs = fc.uniqueArray(fc.constantFrom(...numbered(10)), { maxLength: 3 });
    const kind = fc.constantFrom("sync", "async", "commit", "spoil", "wait", "crash", "outage");
    const events = fc.array(fc.tuple(kind, txs), { minLength: 10, maxLength: 25 });
    const property = fc.asyncProperty(events, async (steps) => {
      const [acknowledged, spoilt, blocks] = [new Set<string>(), new Set<string>(), []];
      const app = (tx: string) => result(spoilt.has(tx) ? 1 : 0);
      let site = await startSite();
      let replica = await site.attach({ app });
      for (const [kind, txs] of [...steps, ["crash", []]]) {
        const fresh = txs.filter((tx) => !blocks.flat().includes(tx));
        if (kind === "sync" || kind === "async") {
          const answers = await site.submit(fresh, kind === "async");
          for (const [index, tx] of fresh.entries()) {
            if (answers[index] === 0 || answers[index] === "queued") acknowledged.add(tx);
          }
        } else if (kind === "commit") await replica.commit(blocks[blocks.push(fresh) - 1]);
        else if (kind === "spoil") for (const tx of txs) spoilt.add(tx);
        else if (kind === "wait") await site.clock.advance(500);
        else {
          site = await restart(site);
          if (kind === "outage") blocks.push(fresh);
          replica = await site.attach({ app, height: blocks.length });
          for (let height = replica.cursor + 1; height <= blocks.length; height++) {
            await replica.commit(blocks[height - 1], [], height);
          }
        }
        expect((await replica.reap()).filter((tx) => blocks.flat().includes(tx))).toEqual([]);
      }
      for (const tx of acknowledged) {
        const allowed = spoilt.has(tx) ? /^(pending|dropped)/ : /^pending/;
        const isCommitted = blocks.flat().includes(tx);
        expect(await site.status(tx)).toMatch(isCommitted ? /^(committed|unknown)/ : allowed);
      }
    });
    await fc.assert(property, { numRuns: 60 });
  });
});

describe("writes", () => {
  test("no answer comes before the sync, and calls that come during one share the next", async () => {
    const disk = moodyDisk();
    const { attach, submit, gossip, settle } = await startSite({}, disk);
    const replica = await attach();
    await gossip(["from a peer"]);
    await replica.commit();
    expect(disk.syncs).toBe(0);
    let release: () => void;
    disk.beforeSync = () => new Promise((resolve) => (release = resolve));
    const answered: number[] = [];
    const send = (txs: string[]) => submit(txs).then(() => answered.push(txs.length));
    const calls = [send(numbered(200))];
    await settle();
    calls.push(send(["a"]), send(["b", "c"]));
    await settle();
    expect(answered).toEqual([]);
    expect(await replica.reap()).toHaveLength(204);
    disk.beforeSync = () => undefined;
    release();
    await Promise.all(calls);
    expect(disk.syncs).toBe(2);
  });

  test("a full disk refuses clients, serves blocks, loses nothing and recovers unaided", async () => {
    const disk = moodyDisk();
    const site = await startSite({}, disk);
    const replica = await site.attach({ app: (tx) => result(tx === "bad" ? 1 : 0) });
    await site.submit(["saved"]);
    disk.isFull = true;
    expect(await site.submit(["caught", "bad"])).toEqual([
      expect.stringMatching(/cannot write its journal.*may still commit/),
      1,
    ]);
    await site.clock.advance(2000);
    expect(await site.submit(["refused"], true)).toEqual([
      "the mempool cannot write its journal: its disk is full or failing; try again later",
    ]);
    await site.gossip(["from a peer"]);
    expect(await replica.reap()).toEqual(["saved", "caught", "from a peer"]);
    expect(await (await (await restart(site)).attach()).reap()).toEqual(["saved"]);
    expect(site.context.logs.filter(({ level }) => level === "error")).toMatchObject([
      { why: "ENOSPC" },
    ]);

    disk.isFull = false;
    await site.clock.advance(500);
    expect(await site.submit(["refused"])).toEqual([0]);
    const after = await restart(site);
    expect(await (await after.attach()).reap()).toEqual(["saved", "caught", "refused"]);
  });

  test("the files level off under load, and a transaction that stays keeps its place", async () => {
    const site = await startSite();
    const replica = await site.attach({ app: (tx) => result(tx === "bad" ? 1 : 0) });
    await site.submit(["first", "bad"], true);
    let mostBytes = 0;
    for (let round = 0; round < 70; round++) {
      const tx = `${round}`.padEnd(MIB, ".");
      await site.submit(round === 20 ? [tx, "second"] : [tx]);
      await replica.commit([tx]);
      mostBytes = Math.max(mostBytes, site.mempool.stats().journalBytes);
    }
    await site.stop();
    expect(mostBytes).toBeLessThan(36 * MIB);
    expect(await site.disk.list(JOURNAL_PATH)).toHaveLength(2);
    const after = await restart(site);
    expect(await (await after.attach({ height: 70 })).reap()).toEqual(["first", "second"]);
    expect(await after.status("bad")).toBe("dropped: CheckTx failed with code 1");
  });
});

describe("files", () => {
  async function twoWrites() {
    const site = await startSite();
    await site.attach();
    await site.submit(["a"]);
    const firstEnd = (await site.disk.read(FIRST_FILE)).length;
    await site.submit(["b", "c"]);
    return { firstEnd, bytes: await site.disk.read(FIRST_FILE) };
  }

  async function startFrom(bytes: Uint8Array) {
    const disk = createMemoryDisk();
    await disk.replace(FIRST_FILE, bytes);
    return startSite({}, disk);
  }

  test("a last write that is cut or zeroed from any byte costs only itself", async () => {
    const { firstEnd, bytes } = await twoWrites();
    for (let cut = firstEnd; cut < bytes.length; cut++) {
      for (const torn of [bytes.slice(0, cut), bytes.slice().fill(0, cut)]) {
        const site = await startFrom(torn);
        await site.attach();
        await site.submit(["d"]);
        expect(await (await (await restart(site)).attach()).reap()).toEqual(["a", "d"]);
      }
    }
  });

  test("damage in an older file is reported, and the blocks that it named are read again", async () => {
    const site = await startSite();
    const old = await site.attach({ height: 30 });
    await site.submit(["a"]);
    const firstEnd = (await site.disk.read(FIRST_FILE)).length;
    await old.commit(["a"]);
    for (const tx of numbered(17, MIB)) await site.submit([tx]);
    const bytes = await site.disk.read(FIRST_FILE);
    await site.disk.replace(FIRST_FILE, bytes.fill(1, firstEnd + 20, firstEnd + 21));
    const after = await restart(site);
    expect(after.context.logs[0]).toMatchObject({ level: "warn", offset: firstEnd });
    const replica = await after.attach({ height: 31 });
    await replica.commit(["a"], [], 31);
    expect((await replica.reap()).map((tx) => tx.slice(0, 2))).toEqual(["16"]);
  });

  test.each([
    ["zeroed", (bytes) => bytes.fill(0, 0, 8), ["a", "b", "c"]],
    ["cut", (bytes) => bytes.slice(0, 3), []],
    ["gone", () => new Uint8Array(), []],
    ["another file's", () => utf8("something else"), []],
  ])("a header that is %s is reported, and its file left as it is", async (_, damage, kept) => {
    const damaged = damage((await twoWrites()).bytes);
    const site = await startFrom(damaged);
    expect(site.context.logs[0]).toMatchObject({ level: "warn", file: `/memory/${FIRST_FILE}` });
    await site.attach();
    await site.submit(["d"]);
    expect(await (await (await restart(site)).attach()).reap()).toEqual([...kept, "d"]);
    expect([...(await site.disk.read(FIRST_FILE))]).toEqual([...damaged]);
  });

  test.each([
    ["is not protobuf", [0xff]],
    ["has a transaction without its order", [0x22, 1, 0x78]],
  ])("a frame that %s is damage, whatever its checksum", async (_, payload) => {
    const { bytes } = await twoWrites();
    const frame = Buffer.from([...new Uint8Array(8), ...payload]);
    frame.writeUInt32BE(payload.length);
    frame.writeUInt32BE(crc32(frame.subarray(8)), 4);
    const site = await startFrom(Buffer.concat([bytes, frame]));
    expect(site.context.logs[0]).toMatchObject({ level: "warn", offset: bytes.length });
    await site.attach();
    await site.submit(["d"]);
    expect(await (await (await restart(site)).attach()).reap()).toEqual(["a", "b", "c", "d"]);
  });

  test("a newer format is refused by name", async () => {
    const { bytes } = await twoWrites();
    await expect(startFrom(bytes.fill(2, 7, 8))).rejects.toThrow(
      `/memory/${FIRST_FILE} has format 2, and this release reads up to 1`,
    );
  });
});
