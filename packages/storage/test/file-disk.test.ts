import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { BufferedLog } from "../src/buffered-log.ts";
import { createFileDisk, heightKey, heightOfKey, SECTOR_BYTES, wholeTable } from "../src/index.ts";

const WRITER = ["--import", "tsx", join(import.meta.dirname, "fixtures/writer.ts")];
const MIB = 1024 * 1024;

async function storedHeights(home) {
  const store = await createFileDisk(home).openStore("store", 1);
  const tables = ["a", "b"].map((table) =>
    [...store.range(wholeTable(table))].map(({ key }) => heightOfKey(key)),
  );
  await store.close();
  return tables;
}

test("a killed process loses no write that resolved, and leaves none half done", async () => {
  const home = tempDir();
  const writer = spawn(process.execPath, [...WRITER, home, "store"]);
  onTestFinished(() => writer.kill("SIGKILL"));
  let output = "";
  writer.stdout.on("data", (text) => {
    output += text;
  });
  await until(() => output.includes("\n20\n"));
  writer.kill("SIGKILL");
  await once(writer, "close");
  const [a, b] = await storedHeights(home);
  expect(a).toEqual(b);
  expect(a).toEqual(expect.arrayContaining(output.trim().split("\n").map(Number)));
});

test("a process can exit in the middle of a large write", async () => {
  const home = tempDir();
  expect(spawnSync(process.execPath, [...WRITER, home, "exit"], { timeout: 50_000 }).status).toBe(
    7,
  );
  expect([0, 20_000]).toContain((await storedHeights(home))[0].length);
});

test.each(["store", "log"])(
  "a %s that cannot grow says so, then and from then on",
  async (mode) => {
    const home = tempDir();
    const limited = [
      "-c",
      'ulimit -f 4000 && exec "$@"',
      "sh",
      process.execPath,
      ...WRITER,
      home,
      mode,
    ];
    const { status, stdout } = spawnSync("sh", limited, { encoding: "utf8", timeout: 50_000 });
    const lines = stdout.trim().split("\n");
    const failure = expect.stringContaining(`cannot write ${join(home, mode)}: `);
    expect(lines.splice(-2)).toEqual([failure, failure]);
    expect(status).toBe(0);
    expect(lines[0]).toBe("1");
    if (mode === "store") expect((await storedHeights(home))[1]).toEqual(lines.map(Number));
  },
);

test.skipIf(process.platform !== "linux")(
  "a store that drops its map reads and writes on",
  async () => {
    const home = tempDir();
    const store = await createFileDisk(home).openStore("store", 1);
    onTestFinished(() => store.close());
    const isMapped = () => readFileSync("/proc/self/maps", "utf8").includes(join(home, "store"));
    let drops = 0;
    // LMDB hands out values of 16 MiB and more by another route.
    for (let height = 1; drops < 2; height++) {
      const value = new Uint8Array(height % 2 ? 17 * MIB : 8 * MIB).fill(height);
      await store.write([{ key: heightKey("b", height), value }]);
      expect(Buffer.compare(store.get(heightKey("b", height)), value)).toBe(0);
      await new Promise(setImmediate);
      if (!isMapped()) drops++;
      expect(height).toBeLessThan(40);
    }
    for (const { key, value } of store.range(wholeTable("b"))) {
      expect(value.at(-1)).toBe(heightOfKey(key));
      await store.write([{ key, value: undefined }]);
    }
    expect([...store.range(wholeTable("b"))]).toEqual([]);
  },
);

test("a file that is not a store is refused, and left as it is", async () => {
  const home = tempDir();
  mkdirSync(join(home, "store"));
  const text = "not a database\n".repeat(2000);
  writeFileSync(join(home, "store/data.mdb"), text);
  await expect(createFileDisk(home).openStore("store", 1)).rejects.toThrow(`cannot open ${home}`);
  expect(readFileSync(join(home, "store/data.mdb"), "utf8")).toBe(text);
});

test("a replaced file is its owner's alone, whatever a crash left behind", async () => {
  const home = tempDir();
  const disk = createFileDisk(home);
  writeFileSync(join(home, "key"), "old", { mode: 0o644 });
  writeFileSync(join(home, "key.replacing"), "half a fi", { mode: 0o644 });
  expect(await disk.list(".")).toEqual(["key"]);
  await disk.replace("key", Buffer.from("new"));
  expect(readFileSync(join(home, "key"), "utf8")).toBe("new");
  expect(statSync(join(home, "key")).mode & 0o777).toBe(0o600);
});

test("syncs that come during a write share the next, and wait for it", async () => {
  const writes = [];
  const log = new BufferedLog("log", {
    append: (bytes) => new Promise((finish) => writes.push({ bytes: [...bytes], finish })),
  });
  const synced = [];
  const record = (byte) => {
    log.append(Uint8Array.of(byte));
    log.sync().then(() => synced.push(byte));
  };
  record(1);
  await until(() => writes.length === 1);
  record(2);
  record(3);
  log.sync().then(() => synced.push("nothing new"));
  writes[0].finish();
  await until(() => writes.length === 2);
  expect(synced).toEqual([1]);
  writes[1].finish();
  await until(() => synced.length === 4);
  expect(writes.map(({ bytes }) => bytes)).toEqual([[1], [2, 3]]);
});

test("a file of one sector is replaced in place, unless its size changes or it has another name", async () => {
  const home = tempDir();
  const file = join(home, "record");
  let disk = createFileDisk(home);
  const replace = async (letter, size = SECTOR_BYTES) => {
    const before = statSync(file, { throwIfNoEntry: false })?.ino;
    await disk.replace("record", Buffer.alloc(size, letter));
    expect(readFileSync(file, "utf8")).toBe(letter.repeat(size));
    return statSync(file).ino === before ? "in place" : "renamed";
  };
  expect(await replace("a", SECTOR_BYTES + 1)).toBe("renamed");
  expect(await replace("b")).toBe("renamed");
  expect(await replace("c")).toBe(process.platform === "linux" ? "in place" : "renamed");
  linkSync(file, join(home, "backup"));
  expect(await replace("d")).toBe("renamed");
  expect(readFileSync(join(home, "backup"), "utf8")).toBe("c".repeat(SECTOR_BYTES));
  // The last process may have been killed before the file's name was durable.
  disk = createFileDisk(home);
  expect(await replace("e")).toBe("renamed");
});
