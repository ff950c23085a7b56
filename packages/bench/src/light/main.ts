import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { lightBlockJson } from "@quorate/testkit";
import { Command } from "commander";
import { spread } from "../statistics.ts";
import { blocksFetched, changingChain } from "./fetches.ts";
import { timeStepsInBrowser } from "./in-browser.ts";
import { plotFetches, type Sample } from "./plot.ts";
import { timeSteps } from "./step.ts";

const BROWSER_BUNDLE = new URL("../../../../dist/light.browser.js", import.meta.url);
const DISTANCES = [10, 1000, 100_000];
const [SET_SIZE, BLOCKS] = [20, 1000];
const REPLACEMENTS = [2, 6, 20, 60, 200, 600, 2000, 6000, 20_000];
const [LARGE_SET_SIZE, TIMED_BLOCKS] = [100, 31];

const { plot } = new Command("pnpm bench:light")
  .description("count the light client's fetches, and time it under Node and in Chromium")
  .option("--plot <file>", "also draw the fetches, as SVG")
  .parse()
  .opts<{ plot?: string }>();

async function stableSet(): Promise<void> {
  const chain = changingChain(4, Math.max(...DISTANCES) + 1, 0);
  console.log("| Heights, with a stable set | Light blocks fetched |\n| --- | --- |");
  for (const distance of DISTANCES) {
    console.log(`| ${distance} | ${await blocksFetched(chain, 1 + distance, "skipping")} |`);
  }
}

async function changingSets(): Promise<void> {
  console.log("\n| Replaced in each block | Skipping | Sequential |\n| --- | --- | --- |");
  const samples: Sample[] = [];
  for (const replacements of REPLACEMENTS) {
    const chain = changingChain(SET_SIZE, BLOCKS + 1, replacements);
    const percent = (100 * replacements) / SET_SIZE / BLOCKS;
    const skipping = await blocksFetched(chain, chain.height, "skipping");
    const sequential = await blocksFetched(chain, chain.height, "sequential");
    samples.push({ percent, skipping, sequential });
    console.log(`| ${percent}% | ${skipping} | ${sequential} |`);
  }
  const title = `Verifying ${BLOCKS.toLocaleString("en")} heights, with ${SET_SIZE} validators`;
  if (plot) writeFileSync(plot, plotFetches(samples, title));
}

async function largeCommit(): Promise<void> {
  const { blocks } = changingChain(LARGE_SET_SIZE, TIMED_BLOCKS + 2, 0);
  const [trusted, _adjacent, ...untrusted] = blocks.map(lightBlockJson);
  const row = (name: string, [first = 0, ...rest]: readonly number[]): void =>
    console.log(`| ${name} | ${first.toFixed(1)} ms | ${spread(rest).median.toFixed(1)} ms |`);
  console.log(`\n| ${LARGE_SET_SIZE} signatures | First | Then, median |\n| --- | --- | --- |`);
  row(`Node ${process.versions.node}`, timeSteps({ trusted, untrusted }));
  const { version, timesMs } = await timeStepsInBrowser({ trusted, untrusted });
  row(`Chromium ${version}`, timesMs);
}

await largeCommit();
const { length } = gzipSync(readFileSync(BROWSER_BUNDLE));
console.log(`\nThe browser bundle has ${(length / 1024).toFixed(1)} KiB, gzipped.\n`);
await stableSet();
await changingSets();
