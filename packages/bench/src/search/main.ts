import { toBase64, toHex } from "@quorate/crypto";
import { freePort } from "@quorate/testkit";
import { txHash } from "@quorate/types";
import { Command, InvalidArgumentError } from "commander";
import { spread } from "../statistics.ts";
import { Workspace } from "../workspace.ts";
import { Gateway } from "./gateway.ts";
import { BLOCK_TXS, keyOf, MadeUpReplica, txOf } from "./replica.ts";

const PER_PAGE = 100;

function wholeBlocks(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) % BLOCK_TXS === 0) return Number(text);
  throw new InvalidArgumentError(`expected a multiple of ${BLOCK_TXS}`);
}

const options = new Command("pnpm bench:search")
  .description("time a gateway's lookups and searches at two sizes of its index")
  .option("--txs <n>", "the smaller index; the larger has ten times as many", wholeBlocks, 100_000)
  .parse()
  .opts<{ txs: number }>();

type Figures = Record<string, string>;

async function page(gateway: Gateway, query: string, total: number, number = 1): Promise<void> {
  const found = await gateway.call("tx_search", { query, page: number, per_page: PER_PAGE });
  if (found.total_count === `${total}` && found.txs?.length === Math.min(total, PER_PAGE)) return;
  throw new Error(`${query} found ${found.total_count} transactions, not ${total}`);
}

async function lookUp(gateway: Gateway, number: number): Promise<void> {
  const hash = txHash(txOf(number));
  const found = await gateway.call("tx", { hash: toBase64(hash) });
  if (found.hash !== toHex(hash)) throw new Error(`the lookup of ${number} found ${found.hash}`);
}

/** The median, after as many calls again to warm up. */
async function timed(calls: number, call: (turn: number) => Promise<void>): Promise<string> {
  const times: number[] = [];
  for (let turn = 0; turn < 2 * calls; turn++) {
    const startMs = performance.now();
    await call(turn);
    times.push(performance.now() - startMs);
  }
  return `${spread(times.slice(calls)).median.toFixed(1)} ms`;
}

async function timeReads(gateway: Gateway, txs: number): Promise<Figures> {
  // The gateway keeps a block that it has read for a second, which would favour the smaller index.
  // So both sizes use a hundred blocks, spread over the whole chain.
  const blocks = txs / BLOCK_TXS;
  const pick = (turn: number): number =>
    Math.floor((((turn * 37) % 100) * blocks) / 100) * BLOCK_TXS + (turn % (BLOCK_TXS - PER_PAGE));
  const between = (low: number): string =>
    `app.amount >= ${low} AND app.amount < ${low + PER_PAGE}`;
  const middle = txs / PER_PAGE / 2;
  return {
    "`tx`": await timed(200, (turn) => lookUp(gateway, pick(turn))),
    "One key": await timed(200, (turn) => page(gateway, `app.key = '${keyOf(pick(turn))}'`, 1)),
    "One key, and a value that all have": await timed(200, (turn) =>
      page(gateway, `app.action = 'send' AND app.key = '${keyOf(pick(turn))}'`, 1),
    ),
    "100 in a range of numbers": await timed(100, (turn) =>
      page(gateway, between(pick(turn)), PER_PAGE),
    ),
    "100 of all, by `tx.height > 0`": await timed(50, () =>
      page(gateway, "tx.height > 0", txs, middle),
    ),
    "100 of all, by `app.key EXISTS`": await timed(3, () =>
      page(gateway, "app.key EXISTS", txs, middle),
    ),
  };
}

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
const workspace = new Workspace();
try {
  const columns: Figures[] = [];
  for (const txs of sizes) columns.push(await measure(workspace, replica, txs));
  const rows = [
    ["Transactions", ...sizes.map((txs) => txs.toLocaleString("en"))],
    ["---", "---", "---"],
    ...Object.keys(columns[0] ?? {}).map((name) => [
      name,
      ...columns.map((column) => column[name]),
    ]),
  ];
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
} catch (error) {
  console.error(error, `\n${workspace.logTails()}`);
  process.exitCode = 1;
} finally {
  await workspace.close();
}
