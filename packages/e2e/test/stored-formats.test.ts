import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { openApplication } from "@quorate/apps";
import { OfferResult } from "@quorate/proto/abci";
import { createMemoryDisk } from "@quorate/storage";
import { expect, test } from "vitest";
import { archiveNames, filesIn, unpack } from "./stored/archive.ts";
import { FORMATS } from "./stored/formats.ts";
import { configure } from "./stored/steps.ts";
import { CHECKOUT, quorate } from "./support/command.ts";

const NEWEST = `${archiveNames().length}.tar.gz`;
const ADVICE = "add it to stored/formats.ts and to the maker, and run `pnpm stored-homes`";
/** The explorer keeps its trust root in the browser, where no archive can hold it. */
const IN_THE_BROWSER = { name: "Explorer's trust root", owner: "explorer", version: 1 };
const TOOLS = /^(bench|chaos|e2e|evaluation|fuzz|planted-faults|simulator|testkit)$/;

/** Each match of the pattern in the product's source, as `[package, its first group]`. */
function inSource(pattern) {
  return ["packages", "services"].flatMap((kind) =>
    readdirSync(join(CHECKOUT, kind))
      .filter((owner) => !TOOLS.test(owner))
      .flatMap((owner) => {
        const src = join(CHECKOUT, kind, owner, "src");
        const texts = filesIn(src).map((file) => readFileSync(join(src, file), "utf8"));
        return [...texts.join("\n").matchAll(pattern)].map((match) => [owner, match[1]]);
      }),
  );
}

function locate(folder, sample) {
  const pattern = new RegExp(`^${sample.replaceAll("*", "[^/]+")}$`);
  const found = readdirSync(folder, { recursive: true }).find((name) => pattern.test(name));
  if (!found) throw new Error(`${NEWEST} has no ${sample}: ${ADVICE}`);
  return join(folder, found);
}

async function storedVersions({ folder, facts }) {
  const rows = [{ name: "Snapshot", owner: "apps", version: facts.node.snapshots[0].format }];
  for (const { name, owner, sample, mark } of FORMATS) {
    rows.push({ name, owner, version: await mark.read(locate(folder, sample)) });
  }
  return [...rows, IN_THE_BROWSER];
}

test("each version that the source declares has a sample in the newest archive", async ({
  skip,
}) => {
  const declared = inSource(
    /(?:const (?:\w*FORMAT_VERSION|VERSION|FORMAT) = |formatVersion: (?=\d+, create)|format_version: z\.literal\(|openStore\([^()]*, )(\d+)/g,
  );
  const stored = (await storedVersions(await unpack(NEWEST, skip))).filter(({ owner }) => owner);
  expect(declared.map((each) => each.join(" ")).sort(), ADVICE).toEqual(
    stored.map(({ owner, version }) => `${owner} ${version}`).sort(),
  );
});

test("each name that the source keeps in data/ is in the newest archive", async ({ skip }) => {
  const { folder } = await unpack(NEWEST, skip);
  const stored = readdirSync(folder, { recursive: true }).map((path) => basename(path));
  const isCometbfts = (name) => /^cs\.wal$|\.db$/.test(name);
  const names = inSource(/["`]data\/([a-z][\w.-]*)/g).map(([, name]) => name);
  expect(names).toContain("chain");
  expect(
    names.filter((name) => !stored.includes(name) && !isCometbfts(name)),
    ADVICE,
  ).toEqual([]);
});

test("the manual lists each format with its version", async ({ skip }) => {
  const page = readFileSync(join(CHECKOUT, "docs/development.md"), "utf8");
  const section = page.split(/^## /m).find((text) => text.startsWith("Stored formats"));
  const listed = [...section.matchAll(/^\| (.+?) \| (\d+) \|/gm)].map(
    ([, name, it]) => `${name} ${it}`,
  );
  const stored = await storedVersions(await unpack(NEWEST, skip));
  expect(listed.sort()).toEqual(stored.map(({ name, version }) => `${name} ${version}`).sort());
});

test.for(FORMATS.filter(({ command }) => command))(
  "$name: a newer version is refused, and left as it is",
  async ({ sample, mark, command }, { skip }) => {
    const { folder } = await unpack(NEWEST, skip);
    // Without their devnet, nothing gives these two new ports.
    for (const home of ["devnet/site0-node", "bakery/site0-baker"]) {
      configure(join(folder, home), /127\.0\.0\.1:\d+/g, "127.0.0.1:0");
    }
    const path = locate(folder, sample);
    const newer = (await mark.read(path)) + 1;
    await mark.write(path, newer);
    const words = command
      .split(" ")
      .map((word) => (word === "@" ? path : word.replace(/^@/, `${folder}/`)));
    const { code, stderr } = await quorate(...words);
    const reason = stderr.trimEnd().split("\n").at(-1);
    expect(code, stderr).toBe(1);
    expect(reason).toContain(basename(path));
    expect(reason).toMatch(/newer release|later release|upgrade/i);
    expect(await mark.read(path)).toBe(newer);
  },
);

test("a snapshot of a newer format is refused as such", async ({ skip }) => {
  const [{ height, format, hash }] = (await unpack(NEWEST, skip)).facts.node.snapshots;
  const { application } = await openApplication("kvstore", createMemoryDisk());
  const appHash = Buffer.from(hash, "base64");
  const snapshot = { height, format: format + 1, chunks: 1, hash: appHash };
  const { result } = await application.offerSnapshot({ snapshot, appHash });
  expect(result).toBe(OfferResult.REJECT_FORMAT);
});
