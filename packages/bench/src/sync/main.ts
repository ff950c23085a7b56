import { join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { spread } from "../statistics.ts";
import { Workspace } from "../workspace.ts";
import { Home } from "./nodes.ts";

const RESTARTS = 5;

function lengths(text: string): number[] {
  if (!/^[1-9]\d*(,[1-9]\d*)*$/.test(text)) throw new InvalidArgumentError("expected N,N,…");
  return text
    .split(",")
    .map(Number)
    .sort((a, b) => a - b);
}

/** From the start of the process to its first answer. */
async function timeRestarts(home: Home): Promise<string> {
  const [wall, cpu]: [number[], number[]] = [[], []];
  while (wall.length < RESTARTS) {
    await home.stop();
    const startMs = performance.now();
    await home.start("sentry");
    wall.push(performance.now() - startMs);
    cpu.push(home.cpuMs());
  }
  return `${Math.round(spread(wall).median)} ms (${spread(cpu).median} ms of CPU)`;
}

const { blocks } = new Command("pnpm bench:sync")
  .description("grow a chain of empty blocks, and at each length sync a new node and restart it")
  .option("--blocks <lengths>", "the chain's lengths", lengths, [10_000, 100_000])
  .parse()
  .opts<{ blocks: number[] }>();
const binary = resolve(
  process.env.QUORATE_BIN ?? join(import.meta.dirname, "../../../../dist/quorate.js"),
);

// In memory the source makes its chain several times faster. The measured node is on disk.
const [workspace, inMemory] = [new Workspace(), new Workspace("/dev/shm")];
try {
  const source = await Home.create(binary, inMemory, "source");
  for (const length of blocks) {
    await source.start("node");
    await source.reach(length);
    await source.stop();
    await source.start("sentry");

    const fresh = await Home.create(binary, workspace, `fresh-${length}`, source);
    const startMs = performance.now();
    await fresh.start("sentry");
    const { residentMiB, anonymousMiB } = await fresh.reach(length);
    const seconds = (performance.now() - startMs) / 1000;
    const cpuSeconds = fresh.cpuMs() / 1000;
    const restart = await timeRestarts(fresh);
    await Promise.all([fresh.stop(), source.stop()]);
    console.log(
      `${length} blocks: synced in ${seconds.toFixed(1)} s (${Math.round(length / seconds)} a second, ${cpuSeconds.toFixed(1)} s of CPU), ` +
        `peak ${Math.round(residentMiB)} MiB resident and ${Math.round(anonymousMiB)} MiB anonymous; ` +
        `restart in ${restart}`,
    );
  }
} catch (error) {
  console.error(workspace.logTails(), inMemory.logTails());
  throw error;
} finally {
  await Promise.all([workspace.close(), inMemory.close()]);
}
