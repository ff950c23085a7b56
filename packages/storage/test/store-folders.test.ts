import { spawn } from "node:child_process";
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import {
  copyStore,
  createFileDisk,
  heightOfKey,
  readStore,
  removeStore,
  wholeTable,
} from "../src/index.ts";

const WRITER = ["--import", "tsx", join(import.meta.dirname, "fixtures/writer.ts")];
const heightsIn = (store, table) =>
  [...store.range(wholeTable(table))].map(({ key }) => heightOfKey(key));

async function newStore(formatVersion = 1) {
  const folder = join(tempDir(), "store");
  await (await createFileDisk(folder).openStore(folder, formatVersion)).close();
  return folder;
}

test("a store that another process writes can be followed, and copied whole", async () => {
  const home = tempDir();
  const writer = spawn(process.execPath, [...WRITER, home, "small"]);
  onTestFinished(() => writer.kill("SIGKILL"));
  let output = "";
  writer.stdout.on("data", (text) => {
    output += text;
  });
  await until(() => output.includes("\n20\n"), "twenty writes", 50_000);
  const live = await readStore(join(home, "store"), 1);
  const seen = heightsIn(live, "a").length;
  await until(() => heightsIn(live, "a").length > seen);
  await expect(live.write([])).rejects.toThrow(/open only for reading/);
  await live.close();

  for (const name of ["first", "second", "third"]) {
    await copyStore(join(home, "store"), join(home, name));
    expect(statSync(join(home, name, "data.mdb")).mode & 0o777).toBe(0o600);
    const copy = await createFileDisk(home).openStore(name, 1);
    expect(heightsIn(copy, "a").length).toBeGreaterThan(seen);
    expect(heightsIn(copy, "a")).toEqual(heightsIn(copy, "b"));
    await copy.close();
  }
});

test("reading creates no store, and refuses a newer or damaged one", async () => {
  const absent = join(tempDir(), "absent");
  expect(await readStore(absent, 1)).toBeUndefined();
  expect(existsSync(absent)).toBe(false);
  const folder = await newStore(2);
  await expect(readStore(folder, 1)).rejects.toThrow(/has format version 2/);
  writeFileSync(join(folder, "data.mdb"), "not a store");
  await expect(copyStore(folder, absent)).rejects.toThrow(/is damaged/);
});

test("removing a store spares other files in its folder", async () => {
  const [plain, shared] = [await newStore(), await newStore()];
  writeFileSync(join(shared, "notes.txt"), "");
  expect([await removeStore(plain), await removeStore(shared)]).toEqual([true, true]);
  expect([existsSync(plain), readdirSync(shared)]).toEqual([false, ["notes.txt"]]);
  expect(await removeStore(shared)).toBe(false);
});
