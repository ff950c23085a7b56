import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { latestHeight, percentile, RpcClient, refusalsIn } from "@quorate/load";
import { Command } from "commander";
import { quorateBinary } from "../binary.ts";
import { startQuorate } from "../engines/quorate.ts";
import { wholeNumber } from "../flags.ts";
import { sum } from "../statistics.ts";
import { cpuMsOf, MemoryWatch } from "../watch.ts";
import { inWorkspace, type Workspace } from "../workspace.ts";
import { Audience } from "./audience.ts";

const MAX_GATEWAY_MIB = 500;
const TX_BYTES = 250;
/** Well within a listening socket's backlog. */
const DIALS_AT_ONCE = 100;
const CATCH_UP_LIMIT_MS = 60_000;

const { subscribers, stalled, seconds, rate } = new Command("pnpm bench:subscribers")
  .description(
    "subscribe to a gateway's blocks, and check that everyone gets each; needs nats-server",
  )
  .option("--subscribers <count>", "clients that read", wholeNumber(1), 1000)
  .option("--stalled <count>", "further clients that never read", wholeNumber(0), 100)
  .option("--seconds <count>", "how long transactions are sent", wholeNumber(1), 60)
  .option("--rate <count>", "transactions a second", wholeNumber(0), 200)
  .parse()
  .opts<Record<"subscribers" | "stalled" | "seconds" | "rate", number>>();
const binary = quorateBinary();

async function repeat(times: number, work: () => Promise<void>): Promise<void> {
  for (let left = times; left > 0; left -= DIALS_AT_ONCE) {
    await Promise.all(Array.from({ length: Math.min(left, DIALS_AT_ONCE) }, work));
  }
}

async function sendBatch(rpc: RpcClient): Promise<void> {
  if (rate === 0) return;
  const calls = Array.from({ length: rate }, (_, id) => {
    const tx = btoa(`${randomBytes(8).toString("hex")}=`.padEnd(TX_BYTES, "v"));
    return { jsonrpc: "2.0", id, method: "broadcast_tx_sync", params: { tx } };
  });
  const [refusal] = refusalsIn(await rpc.post(JSON.stringify(calls)), rate);
  if (refusal) throw new Error(`a transaction was refused: ${refusal}`);
}

async function awaitDelivery(audience: Audience, height: number): Promise<void> {
  const deadlineMs = performance.now() + CATCH_UP_LIMIT_MS;
  while (audience.faults.length === 0) {
    if (audience.deliveries.get(height)?.count === subscribers) return;
    if (performance.now() > deadlineMs) throw new Error(`block ${height} did not reach everyone`);
    await sleep(100);
  }
  throw new Error(audience.faults[0]);
}

async function measure(workspace: Workspace): Promise<void> {
  const flags = ["--validators", "1", "--split"];
  const network = await startQuorate(binary, flags, workspace, new AbortController().signal);
  const gateway = network.processes.filter(({ name }) => name.startsWith("rpc-gateway"));
  const memory = new MemoryWatch(gateway);
  const rpc = new RpcClient(network.gateways[0] as string);
  const audience = new Audience(rpc.url, (await latestHeight(rpc)) + 1);
  try {
    console.error("the site is up; subscribing");
    await repeat(subscribers, () => audience.addReader());
    await repeat(stalled, () => audience.addStalled());
    console.error(`sending transactions for ${seconds} s`);
    const before = await latestHeight(rpc);
    const startCpuMs = cpuMsOf(gateway);
    for (let second = 0; second < seconds; second++)
      await Promise.all([sendBatch(rpc), sleep(1000)]);
    const last = await latestHeight(rpc);
    await awaitDelivery(audience, last);

    const blocks = [...audience.deliveries]
      .filter(([height]) => height > before && height <= last)
      .map(([, delivery]) => delivery);
    const spreads = blocks.map(({ firstMs, lastMs }) => Math.round(lastMs - firstMs));
    const sentMiB = (subscribers * sum(blocks.map(({ bytes }) => bytes))) / 2 ** 20;
    const peakMiB = Math.max(...memory.sample().map((each) => each.peakMiB));
    console.log(
      `${subscribers} subscribers, beside ${stalled} stalled ones, each got all ${blocks.length} blocks ` +
        `(${Math.round(sentMiB)} MiB in all)\n` +
        `from a block's first subscriber to its last: median ${percentile(spreads, 50)} ms, ` +
        `at most ${percentile(spreads, 100)} ms\n` +
        `gateway: peak ${Math.round(peakMiB)} MiB resident, ` +
        `${((cpuMsOf(gateway) - startCpuMs) / 1000).toFixed(1)} s of processor time`,
    );
    if (!(peakMiB > 0 && peakMiB < MAX_GATEWAY_MIB)) {
      throw new Error(`the gateway must stay under ${MAX_GATEWAY_MIB} MiB`);
    }
  } finally {
    audience.close();
    rpc.close();
  }
}

await inWorkspace(measure);
