import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { openPage, startBrowser } from "@quorate/testkit/browser";
import { expect, onTestFinished, test } from "vitest";
import { CHECKOUT, quorate, refusal, run } from "./support/command.ts";

const EXAMPLE = join(CHECKOUT, "examples/scenario.toml");
const FIGURES = [
  "finalityMs",
  "blocksPerSecond",
  "messagesPerDecision",
  "bytesPerDecision",
  "recoveryMs",
];

function scenarioFile(text) {
  const file = join(tempDir(), "scenario.toml");
  writeFileSync(file, text);
  return file;
}

async function compare(...flags) {
  const { code, stdout, stderr } = await quorate("compare", "--json", ...flags);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("every protocol has every figure, and a larger network sends more", async () => {
  const names = (await compare("--list")).map(({ name }) => name);
  const { simulated, rows } = await compare("--validators", "7, 4");
  expect(simulated).toBe(true);
  expect(rows.map(({ protocol, validators }) => [protocol, validators])).toEqual(
    names.flatMap((name) => [4, 7].map((size) => [name, size])),
  );
  for (const name of names) {
    const [small, large] = rows.filter(({ protocol }) => protocol === name);
    for (const figure of FIGURES) expect(small[figure], `${name} ${figure}`).toBeGreaterThan(0);
    expect(large.messagesPerDecision, name).toBeGreaterThan(small.messagesPerDecision);
  }
});

test("with a fixed delay, Tendermint takes three delays and (n-1)(2n+1) messages", async () => {
  const file = scenarioFile('[network]\nmin_delay = "40ms"\nmax_delay = "40ms"');
  const flags = ["--protocols", "tendermint", "--validators", "4,10", "--scenario-file", file];
  expect((await compare(...flags)).rows).toMatchObject(
    [27, 189].map((messagesPerDecision) => ({
      messagesPerDecision,
      finalityMs: 120,
      blocksPerSecond: expect.closeTo(1000 / 120),
    })),
  );
});

test("a protocol outside its assumptions is named, with no figures where it stalls", async () => {
  const silent = [0, 1].map((node) => `[[faulty]]\nnode = ${node}\nlie = "silence"\n`).join("");
  const flags = ["--protocols", "tendermint", "--scenario-file", scenarioFile(silent)];
  const { code, stdout } = await quorate("compare", ...flags);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^\| tendermint \* \| +4 (\| +- ){6}\|$/m);
  expect(stdout).toContain("outside its assumptions (*): under a third is faulty, but 2 of 4 are");
  expect(stdout).toContain("Every figure is simulated");
});

test("the page plots each protocol, needs nothing else, and shows a file's name as text", async () => {
  const folder = tempDir();
  const [file, html] = [join(folder, "<img src=x> it's.toml"), join(folder, "plots.html")];
  copyFileSync(EXAMPLE, file);
  const flags = ["--scenario-file", file, "--html", html, "--json"];
  const { code, stdout } = await quorate("compare", ...flags);
  expect(code).toBe(0);
  const { rows } = JSON.parse(stdout);

  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const { page, faults } = await openPage(browser, "no origin");
  await page.setContent(readFileSync(html, "utf8"));
  const plots = await page.locator("figure").all();
  expect(plots).toHaveLength(6);
  for (const plot of plots) {
    expect(await plot.locator("figcaption").textContent()).toContain("simulated");
    expect(await plot.locator(".name").allTextContents()).toEqual(rows.map((it) => it.protocol));
    expect(await plot.locator("circle").count()).toBe(rows.length);
  }
  expect(await page.locator("img, script").count()).toBe(0);
  expect(faults).toEqual([]);

  const replayed = await run("sh", ["-c", `${await page.locator("code").textContent()} --json`]);
  expect(replayed.stdout).toBe(stdout);
});

test.each([
  [["--protocols", "tendermint,raft"], /--protocols "raft" is not one of: .*tendermint/],
  [["--protocols", ","], /--protocols.*one or more/],
  [["--validators", "4,65"], /--validators.*from 4 to 64/],
  [["--runs", "0"], /--runs.*from 1 to 100/],
  [["--html", "no/such/folder/plots.html"], /--html.*ENOENT/],
  [["--scenario-file", "no-such.toml"], /--scenario-file: no-such.toml: no such file/],
  [["--scenario-file", "."], /--scenario-file: \.: expected a file, but this is a folder/],
  [["--scenario-file", EXAMPLE, "--validators", "4,16"], /faulty\[0\].node: there is no node 6/],
])("%j is refused", async (flags, why) => {
  expect(await quorate("compare", ...flags)).toEqual(refusal(why));
});

test("a file that is too large is refused unread", async () => {
  const file = scenarioFile("#".repeat(100_000));
  expect(await quorate("compare", "--scenario-file", file)).toEqual(
    refusal(/larger than 65536 bytes/),
  );
});
