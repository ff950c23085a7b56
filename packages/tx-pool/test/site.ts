import { concatBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import type { TxBatch } from "@quorate/proto/bus";
import {
  type Check,
  type FromReplica,
  type Limits,
  MempoolDefinition,
  type Pending,
} from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import { createMemoryDisk } from "@quorate/storage";
import { ManualClock, testContext } from "@quorate/testkit";
import { type CallError, createLocalSite, topics } from "@quorate/transport";
import { txHash } from "@quorate/types";
import { Mempool } from "../src/index.ts";

export const ROOMY: Limits = { maxBytes: 10_000_000, maxGas: -1n };
export const IN_CACHE = "tx already exists in cache";

export const texts = (txs: Uint8Array[]) => txs.map((tx) => new TextDecoder().decode(tx));

export const numbered = (count: number, bytes = 0) =>
  Array.from({ length: count }, (_, index) => `${index}`.padEnd(bytes, "."));

export function result(code = 0, gasWanted = 0n): TxResult {
  const blank = { data: NO_BYTES, log: "", info: "", gasUsed: 0n, events: [], codespace: "" };
  return { ...blank, code, gasWanted };
}

export interface ReplicaOptions {
  validator?: boolean;
  height?: number;
  limits?: Limits;
  /** Leaves each Check for the test to answer. */
  manual?: boolean;
  app?: (tx: string, recheck: boolean) => TxResult;
}

/** A mempool on an in-process site whose clock stands still until the test moves it. */
export async function startSite(config: Partial<MempoolConfig> = {}, disk = createMemoryDisk()) {
  const clock = new ManualClock();
  const site = createLocalSite({ clock });
  const context = testContext({ clock, disk, config: { mempool: config } });
  const mempool = await Mempool.open(context, site.bus);
  const stopServing = site.serve(MempoolDefinition, mempool.calls);
  const client = site.connect(MempoolDefinition);
  const settle = () => clock.advance(0);
  const announced: TxBatch[] = [];
  site.bus.subscribe(topics.txsAccepted, (batch) => announced.push(batch));

  async function attach({ validator = true, height = 0, ...options }: ReplicaOptions = {}) {
    let outstanding: Check | undefined;
    const reaps: ((txs: string[]) => void)[] = [];
    const replica = {
      height,
      limits: ROOMY,
      manual: false,
      app: (_tx: string, _recheck: boolean) => result(),
      ...options,
      cursor: -1,
      /** Such as `recheck a,b at 3`. */
      checks: [] as string[],
      batches: [] as Check[],
      notices: [] as Pending[],
      error: undefined as CallError | undefined,
      send(sum: FromReplica["sum"]) {
        stream.send({ sum });
        return settle();
      },
      isAsked: () => outstanding !== undefined,
      answer(count = Infinity) {
        if (!outstanding) throw new Error("no Check is outstanding");
        const { txs, recheck, atHeight = replica.height } = outstanding;
        outstanding = undefined;
        const checked = texts(txs).slice(0, Number(atHeight) === replica.height ? count : 0);
        const results = checked.map((tx) => replica.app(tx, recheck));
        return replica.send({ $case: "checked", value: { results, height: replica.height } });
      },
      commit(txs: string[] = [], failed: number[] = [], height = replica.height + 1) {
        replica.height = Math.max(replica.height, height);
        const txHashes = concatBytes(txs.map((tx) => txHash(utf8(tx))));
        const value = { height, txHashes, failed, limits: replica.limits };
        return replica.send({ $case: "committed", value });
      },
      reap(limits = replica.limits) {
        stream.send({ sum: { $case: "reap", value: { limits } } });
        return new Promise<string[]>((resolve) => reaps.push(resolve));
      },
      detach() {
        stream.close();
        return settle();
      },
    };
    const stream = client.attach({
      message({ sum }) {
        if (sum?.$case === "welcome") replica.cursor = sum.value.cursor;
        if (sum?.$case === "pending") replica.notices.push(sum.value);
        if (sum?.$case === "reaped") reaps.shift()?.(texts(sum.value.txs));
        if (sum?.$case !== "check") return;
        if (outstanding) throw new Error("two Checks are outstanding");
        outstanding = sum.value;
        const { txs, recheck, atHeight = "any" } = outstanding;
        replica.batches.push(outstanding);
        replica.checks.push(`${recheck ? "recheck" : "check"} ${texts(txs)} at ${atHeight}`);
        if (!replica.manual) queueMicrotask(() => void replica.answer());
      },
      closed(error) {
        replica.error = error;
      },
    });
    await replica.send({ $case: "hello", value: { validator, height, limits: replica.limits } });
    return replica;
  }

  /** Each transaction's refusal, or else its result code, or else `queued`. */
  async function submit(txs: string[], skipResults = false) {
    const { admissions } = await client.submit({ txs: txs.map(utf8), skipResults });
    await settle();
    return admissions.map(({ refusal, result }) => refusal || (result?.code ?? "queued"));
  }

  function gossip(txs: string[], reached: string[] = []) {
    site.bus.publish(topics.txsReceived, { txs: txs.map(utf8), keys: [], reached });
    return settle();
  }

  /** Such as `pending`, `committed at 3`, `dropped: why` or `unknown`. */
  async function status(tx: string) {
    const { fate } = await client.txStatus({ hash: txHash(utf8(tx)) });
    if (fate?.$case === "committed") return `committed at ${fate.value.height}`;
    return fate?.$case === "droppedBecause" ? `dropped: ${fate.value}` : (fate?.$case ?? "unknown");
  }

  async function stop() {
    stopServing();
    await mempool.stop();
    return settle();
  }

  return {
    clock,
    context,
    disk,
    status,
    mempool,
    client,
    announced,
    settle,
    attach,
    submit,
    gossip,
    stop,
  };
}
