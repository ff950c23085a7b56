import { UserError } from "@quorate/runtime";
import { ManualClock, testContext, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { BookFile } from "../src/discovery/book-file.ts";
import { readKnownPeers } from "../src/index.ts";
import { Bans } from "../src/link/bans.ts";

// No network runs in this file, so none of its addresses is ever dialled.

const PATH = "config/addrbook.json";
const [SELF, A, B, C] = ["0", "a", "b", "c"].map((digit) => digit.repeat(40));
const at = (id, host) => ({ id, host, port: 26_656 });
const ours = (fields) => JSON.stringify({ format_version: 1, chain_id: "one", ...fields });

async function homeWith(content?, p2p = {}) {
  const context = testContext({ clock: new ManualClock(), config: { p2p } });
  if (content !== undefined) await context.disk.replace(PATH, Buffer.from(content));
  return context;
}

async function open(context, isNamed = () => false) {
  const bans = new Bans(context.clock);
  const file = new BookFile({ id: SELF, chainId: "one", bans, isNamed }, context);
  await file.load();
  return Object.assign(file, { bans });
}

const textOf = async ({ disk }, path) => Buffer.from(await disk.read(path)).toString();

test("quality and bans are saved unasked, and a ban's time runs on while the node is down", async () => {
  const context = await homeWith();
  const first = await open(context);
  first.book.prove(at(A, "8.8.8.8"), 1000);
  first.book.credit(A, 77);
  first.book.fail(first.book.hear(at(B, "2606:4700::1"), "9.9.9.9"), 2000, false);
  first.bans.add(C, 600_000);
  await context.clock.advance(400_000);
  const second = await open(context);
  expect(second.book.entries()).toEqual(first.book.entries());
  expect(second.book.entries()).toMatchObject([{ linkedSeconds: 77 }, { failures: 1 }]);
  expect(second.bans.current()).toEqual([{ id: C, leftMs: 200_000 }]);
  expect(second.book.hear(at(C, "8.8.4.4"), "9.9.9.9")).toBeUndefined();
  expect(await readKnownPeers(context, "one")).toEqual([at(A, "8.8.8.8"), at(B, "2606:4700::1")]);
});

test("a newer format is refused, and left as it is", async () => {
  const context = await homeWith(ours({ format_version: 2 }));
  const error = await open(context).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(/addrbook.json: .*format version 2, .* newer release/);
  await context.clock.advance(60_000);
  expect(await textOf(context, PATH)).toBe(ours({ format_version: 2 }));
});

test.each([
  ["", "damaged"],
  ["null", "damaged"],
  ["\0\0\0\0", "damaged"],
  [ours({ addresses: [at(A, "8.8.8.8")] }).slice(0, -9), "damaged"],
  [ours({ chain_id: "two", addresses: [at(A, "8.8.8.8")] }), "other-chain"],
])("the book %j is set aside as %s, and a new one begun", async (content, suffix) => {
  const context = await homeWith(content);
  const file = await open(context);
  await file.close();
  expect(context.logs).toMatchObject([{ level: "warn", copy: `/memory/${PATH}.${suffix}` }]);
  expect(await textOf(context, `${PATH}.${suffix}`)).toBe(content);
  expect(JSON.parse(await textOf(context, PATH))).toMatchObject({ chain_id: "one", addresses: [] });
});

test("a stored address passes today's rules, and a bad row costs only itself", async () => {
  const rows = [null, 7, { id: A }, at(SELF, "8.8.8.8"), at(B, "8.8.8.8"), at(C, "127.0.0.1")];
  const good = {
    ...at(A, "8.8.8.8"),
    port: "7",
    failures: -1,
    reached: "soon",
    linked_seconds: "x",
  };
  const bans = [null, { id: "x" }, { id: "d".repeat(40), until: "2999-01-01T00:00:00Z" }];
  const content = ours({ addresses: [...rows, good], bans });
  const file = await open(await homeWith(content, { privatePeerIds: [B] }));
  expect(file.book.entries()).toMatchObject([
    { id: A, port: 7, failures: 0, reachedMs: undefined },
  ]);
  expect(file.bans.current()).toEqual([{ id: "d".repeat(40), leftMs: 600_000 }]);
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-8", (text) => Buffer.from(text)],
])("CometBFT's book in %s is taken as hearsay, and a copy kept", async (_, encode) => {
  const row = (id, ip) => ({
    addr: { id, ip, port: 26_656 },
    src: { id: C, ip: "9.9.9.9", port: 26_656 },
    buckets: [3],
    attempts: 0,
    bucket_type: 2,
    last_success: "2024-05-06T07:08:09.123456789Z",
  });
  const bytes = encode(
    JSON.stringify({ key: "ab", addrs: [row(A, "8.8.8.8"), row(B, "10.0.0.1")] }),
  );
  const context = await homeWith(bytes);
  await (await open(context)).close();
  expect(Buffer.from(await context.disk.read(`${PATH}.cometbft`))).toEqual(bytes);
  expect(JSON.parse(await textOf(context, PATH)).addresses).toEqual([
    { ...at(A, "8.8.8.8"), source: "9.9.0.0/16", failures: 0, linked_seconds: 0 },
  ]);
});

test("a disk that fails is reported once, and a file that cannot be read is not replaced", async () => {
  const fails = () => Promise.reject(new Error("EIO"));
  for (const method of ["read", "replace"]) {
    const context = await homeWith(ours({}));
    const { read, replace } = context.disk;
    const disk = { read: read.bind(context.disk), replace: replace.bind(context.disk) };
    const file = await open({ ...context, disk: { ...disk, [method]: fails } });
    for (const id of [A, B]) {
      file.book.prove(at(id, "8.8.8.8"), 1);
      await context.clock.advance(60_000);
    }
    await file.close();
    expect(context.logs).toMatchObject([{ level: "warn", why: "EIO" }]);
    expect(await textOf(context, PATH)).toBe(ours({}));
  }
});

test("a stalled disk is given one save at a time, and then the latest book", async () => {
  const context = await homeWith();
  const stalled = [];
  const replace = (path, bytes) =>
    new Promise((resume) => stalled.push(resume)).then(() => context.disk.replace(path, bytes));
  const file = await open({ ...context, disk: { read: async () => undefined, replace } });
  for (const id of [A, B, C]) {
    file.book.prove(at(id, "8.8.8.8"), 1);
    await context.clock.advance(60_000);
  }
  expect(stalled).toHaveLength(1);
  const closed = file.close();
  stalled[0]();
  (await until(() => stalled[1]))();
  await closed;
  expect(await readKnownPeers(context, "one")).toHaveLength(3);
  expect(context.clock.pendingTimers).toBe(0);
});

test("a save that failed is made once the disk has room, without a further change", async () => {
  const context = await homeWith();
  let isFull = true;
  const replace = (path, bytes) =>
    isFull ? Promise.reject(new Error("ENOSPC")) : context.disk.replace(path, bytes);
  const file = await open({ ...context, disk: { read: async () => undefined, replace } });
  file.book.prove(at(A, "8.8.8.8"), 1);
  await context.clock.advance(60_000);
  isFull = false;
  await context.clock.advance(5000);
  expect(await readKnownPeers(context, "one")).toEqual([at(A, "8.8.8.8")]);
});

test("the ban of a peer that the config names is neither loaded nor saved", async () => {
  const context = await homeWith(ours({ bans: [{ id: A, until: "2999-01-01T00:00:00Z" }] }));
  const file = await open(context, () => true);
  expect(file.bans.current()).toEqual([]);
  file.bans.add(B, 5000);
  file.saveSoon();
  await file.close();
  expect(JSON.parse(await textOf(context, PATH)).bans).toEqual([]);
});
