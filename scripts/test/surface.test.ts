import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { tempDir } from "../../packages/testkit/src/temp-dir.ts";
import { differences, updateRecords } from "../surface/folder.mjs";
import { ROOT, readSurface } from "../surface/read.mjs";

const RECORDS = join(ROOT, "surface");
let surface = {};
beforeAll(async () => {
  surface = await readSurface();
}, 180_000);

const withoutSubject = (part, name) => ({
  ...surface,
  [part]: surface[part].filter(([subject]) => subject !== name),
});

function copyOfRecords() {
  const folder = tempDir();
  updateRecords(folder, surface);
  return folder;
}

test("nothing that is recorded has been removed, or changed incompatibly", () => {
  expect(differences(RECORDS, surface).breaks).toEqual([]);
});

test("everything public is recorded; run `pnpm surface` to add to the record", () => {
  expect(differences(RECORDS, surface).additions).toEqual([]);
});

test("a metric that the source names is registered at start, where the record sees it", () => {
  const recorded = surface.metrics.map(([name]) => name);
  const named = ["packages", "services"]
    .flatMap((kind) => readdirSync(join(ROOT, kind)).map((name) => join(ROOT, kind, name, "src")))
    .filter(existsSync)
    .flatMap((src) => readdirSync(src, { recursive: true }).map((file) => join(src, file)))
    .filter((file) => file.endsWith(".ts"))
    .flatMap(
      (file) => readFileSync(file, "utf8").match(/(?<=")(quorate|cometbft)_\w+(?=")/g) ?? [],
    );
  expect(named).toContain("quorate_bus_connections");
  expect(named.filter((name) => !recorded.includes(name))).toEqual([]);
});

test.each([
  ["exports", "quorate runNode"],
  ["commands", "quorate devnet --split"],
  ["config", "rpc.laddr"],
  ["scenario-file", "file.network.max_delay"],
  ["routes", "gateway /dial_peers"],
  ["routes", "gateway /websocket subscribe"],
  ["routes", "light-client /abci_query"],
  ["routes", "baker /status"],
  ["routes", "instrumentation /ready"],
  ["proto", "message tendermint.types.Vote"],
  ["metrics", "quorate_light_forks"],
])("a removal from %s, of %s, is recorded only when breaks are allowed", (part, subject) => {
  const [folder, smaller] = [copyOfRecords(), withoutSubject(part, subject)];
  const refused = updateRecords(folder, smaller);
  expect(refused.breaks).toContain(`${part}: - ${subject}`);
  expect(refused.isRecorded).toBe(false);
  expect(differences(folder, surface)).toEqual({ breaks: [], additions: [] });

  expect(updateRecords(folder, smaller, { allowBreaks: true }).isRecorded).toBe(true);
  expect(differences(folder, smaller)).toEqual({ breaks: [], additions: [] });

  // To bring it back is an addition, which shows until it is recorded.
  expect(differences(folder, surface).additions).toContain(`${part}: + ${subject}`);
  expect(updateRecords(folder, surface)).toMatchObject({ breaks: [], isRecorded: true });
  expect(differences(folder, surface).additions).toEqual([]);
});

test("the label that the metrics share is recorded", () => {
  expect(surface.metrics.map((fact) => fact.slice(1).join())).toContain("label,chain_id");
});

test("a part that is no longer read at all is a break", () => {
  const { metrics, ...rest } = surface;
  expect(differences(copyOfRecords(), rest).breaks).toHaveLength(metrics.length);
});

test("a record that was checked out with Windows line ends reads the same", () => {
  const folder = copyOfRecords();
  const file = join(folder, "routes.txt");
  writeFileSync(file, readFileSync(file, "utf8").replaceAll("\n", "\r\n"));
  expect(differences(folder, surface)).toEqual({ breaks: [], additions: [] });
});
