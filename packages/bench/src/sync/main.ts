import { Command } from "commander";
import { quorateBinary } from "../binary.ts";
import type { Home } from "../engines/home.ts";
import { wholeNumbers } from "../flags.ts";
import { spread } from "../statistics.ts";
import { IN_MEMORY, inWorkspace, type Workspace } from "../workspace.ts";
import { createHome, Node } from "./nodes.ts";

const RESTARTS = 5;

const { blocks } = new Command("pnpm bench:sync")
  .description("grow a chain of empty blocks, and at each length sync a new node and restart it")
  .option("--blocks <lengths>", "the chain's lengths", wholeNumbers(1), [10_000, 100_000])
  .parse()
  .opts<{ blocks: number[] }>();
const binary = quorateBinary();

async function timeSync(workspace: Workspace, home: Home, length: number): Promise<string> {
  const startMs = performance.now();
  const node = await Node.start(binary, workspace, home, "sentry");
  const { peakMiB, peakAnonymousMiB } = await node.reach(length);
  const [seconds, cpuSeconds] = [(performance.now() - startMs) / 1000, node.cpuMs / 1000];
  await node.stop();
  return (
    `synced in ${seconds.toFixed(1)} s ` +
    `(${Math.round(length / seconds)} a second, ${cpuSeconds.toFixed(1)} s of CPU), ` +
    `peak ${Math.round(peakMiB)} MiB resident and ${Math.round(peakAnonymousMiB)} MiB anonymous`
  );
}

/** From the start of the process to its first answer. */
async function timeRestarts(workspace: Workspace, home: Home): Promise<string> {
  const [wall, cpu]: [number[], number[]] = [[], []];
  while (wall.length < RESTARTS) {
    const startMs = performance.now();
    const node = await Node.start(binary, workspace, home, "sentry");
    wall.push(performance.now() - startMs);
    cpu.push(node.cpuMs);
    await node.stop();
  }
  return `restart in ${Math.round(spread(wall).median)} ms (${spread(cpu).median} ms of CPU)`;
}

await inWorkspace(async (inMemory) => {
  const source = await createHome(binary, inMemory, "source");
  for (const length of blocks.toSorted((a, b) => a - b)) {
    const maker = await Node.start(binary, inMemory, source, "node");
    await maker.reach(length);
    await maker.stop();

    const server = await Node.start(binary, inMemory, source, "sentry");
    await inWorkspace(async (onDisk) => {
      const fresh = await createHome(binary, onDisk, "fresh", source);
      const sync = await timeSync(onDisk, fresh, length);
      console.log(`${length} blocks: ${sync}; ${await timeRestarts(onDisk, fresh)}`);
    });
    await server.stop();
  }
}, IN_MEMORY);
