import { freePort } from "@quorate/testkit";
import { Command, InvalidArgumentError } from "commander";
import { table, whole } from "../report/format.ts";
import { inWorkspace, type Workspace } from "../workspace.ts";
import { Gateway } from "./gateway.ts";
import { type Figures, page, timeReads } from "./reads.ts";
import { BLOCK_TXS, MadeUpReplica } from "./replica.ts";

function wholeBlocks(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) % BLOCK_TXS === 0) return Number(text);
  throw new InvalidArgumentError(`expected a multiple of ${BLOCK_TXS}`);
}

const options = new Command("pnpm bench:search")
  .description("time a gateway's lookups and searches at two sizes of its index")
  .option("--txs <n>", "the smaller index; the larger has ten times as many", wholeBlocks, 100_000)
  .parse()
  .opts<{ txs: number }>();

/** How far the process's own memory rises during one search, garbage included. */
async function memoryRise(gateway: Gateway, search: () => Promise<void>): Promise<string> {
  const before = gateway.memory.anonymousMiB;
  let peak = before;
  const sample = (): void => {
    peak = Math.max(peak, gateway.memory.anonymousMiB);
  };
  const sampler = setInterval(sample, 2);
  await search().finally(() => clearInterval(sampler));
  sample();
  return `${(peak - before).toFixed(1)} MiB`;
}

async function measure(
  workspace: Workspace,
  replica: MadeUpReplica,
  txs: number,
): Promise<Figures> {
  const port = await freePort();
  const site = await replica.serve(port, txs);
  async function settled(): Promise<Gateway> {
    const gateway = await Gateway.start(workspace, `gateway-${txs}`, replica.chain.genesis, port);
    await gateway.settle();
    return gateway;
  }
  try {
    const builder = await settled();
    const { cpuMs, indexBytes, memory } = builder;
    await builder.stop();
    // A fresh process has no spare heap in which a search's memory could hide.
    const gateway = await settled();
    const figures = {
      "Indexing, CPU per transaction": `${((1000 * (cpuMs - gateway.cpuMs)) / txs).toFixed(1)} µs`,
      "Indexing, peak memory": `${memory.highWaterMiB.toFixed(0)} MiB`,
      "Disk per transaction": `${(indexBytes / txs).toFixed(0)} bytes`,
      "Memory for a page, by `tx.height > 0`": await memoryRise(gateway, () =>
        page(gateway, "tx.height > 0", txs),
      ),
      "Memory for a page, by `app.key EXISTS`": await memoryRise(gateway, () =>
        page(gateway, "app.key EXISTS", txs),
      ),
      ...(await timeReads(gateway, txs)),
    };
    await gateway.stop();
    return figures;
  } finally {
    await site.close();
  }
}

const sizes = [options.txs, 10 * options.txs];
const replica = new MadeUpReplica(Math.max(...sizes));
await inWorkspace(async (workspace) => {
  const columns: Figures[] = [];
  for (const txs of sizes) columns.push(await measure(workspace, replica, txs));
  const rowOf = (name: string): string[] => [name, ...columns.map((column) => column[name] ?? "")];
  const rows = Object.keys(columns[0] ?? {}).map(rowOf);
  console.log(table(["Transactions", ...sizes.map(whole)], rows));
});
