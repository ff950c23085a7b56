// One job of the benchmark.
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Application } from "@quorate/abci";
import { openApplication } from "@quorate/apps";
import { fromBase64, NO_BYTES } from "@quorate/crypto";
import { Transactions } from "@quorate/load";
import { CheckTxType, RequestFinalizeBlock } from "@quorate/proto/abci";
import { createFileDisk } from "@quorate/storage";
import { Economy } from "./economy.ts";

export interface Job {
  readonly kind: "genesis" | "ledger" | "kvstore";
  readonly folder: string;
  readonly accounts: number;
  readonly txs: number;
  readonly blocks: number;
}

export interface BlockCost {
  readonly wallMs: number;
  readonly cpuMs: number;
  /** CheckTx had seen its transactions, so it verified no signature. */
  readonly wasChecked: boolean;
}

export interface Outcome {
  readonly costs: readonly BlockCost[];
  readonly diskBytes: number;
  readonly peakMemoryBytes: number;
}

/** Only after this many does a block also pay for deleting stale records. */
const WARM_UP_BLOCKS = 105;

async function timeBlock(
  app: Application,
  request: RequestFinalizeBlock,
  wasChecked: boolean,
): Promise<BlockCost> {
  for (const tx of wasChecked ? request.txs : []) await app.checkTx({ tx, type: CheckTxType.NEW });
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const { txResults } = await app.finalizeBlock(request);
  await app.commit();
  const { user, system } = process.cpuUsage(startCpu);
  const wallMs = performance.now() - startMs;
  const failed = txResults.find(({ code }) => code !== 0);
  if (failed) throw new Error(`a transaction failed: ${failed.log}`);
  return { wallMs, cpuMs: (user + system) / 1000, wasChecked };
}

async function runBlocks(app: Application, job: Job): Promise<BlockCost[]> {
  const economy = job.kind === "ledger" ? new Economy(job.accounts) : undefined;
  const writes = new Transactions(1024);
  const nextTx = (): Uint8Array => economy?.nextTransfer() ?? fromBase64(writes.nextBase64());
  const costs: BlockCost[] = [];
  for (let height = 1; height <= WARM_UP_BLOCKS + job.blocks; height++) {
    const request = {
      ...RequestFinalizeBlock.decode(NO_BYTES),
      height,
      time: { seconds: BigInt(height), nanos: 0 },
      proposerAddress: economy?.proposerAddress ?? NO_BYTES,
      txs: Array.from({ length: job.txs }, nextTx),
    };
    const isMeasured = height > WARM_UP_BLOCKS;
    const cost = await timeBlock(app, request, isMeasured && height % 2 === 0);
    if (isMeasured) costs.push(cost);
  }
  return costs;
}

const job: Job = JSON.parse(process.argv[2] ?? "");
const name = job.kind === "kvstore" ? "kvstore" : "ledger";
const { application, close } = await openApplication(name, createFileDisk(job.folder));
if (job.kind === "genesis") await application.initChain(new Economy(job.accounts).genesis());
const outcome: Outcome = {
  costs: job.kind === "genesis" ? [] : await runBlocks(application, job),
  diskBytes: statSync(join(job.folder, "data", name, "data.mdb")).size,
  peakMemoryBytes: process.resourceUsage().maxRSS * 1024,
};
await close();
console.log(JSON.stringify(outcome));
