// Reads what each replica holds.
import { join } from "node:path";
import { toHex } from "@quorate/crypto";
import { freePort } from "@quorate/testkit";
import { z } from "zod";
import { Command } from "./command.ts";
import type { Member } from "./devnet.ts";
import { highestOf, type NodeState, type Receipt, type StoredBlock } from "./history.ts";
import { bytesSchema, call, callEach, heightSchema, type Method } from "./rpc.ts";
import { waitFor } from "./wait.ts";

const INFO: Method<NodeState["application"]> = {
  name: "abci_info",
  result: z
    .object({
      response: z.object({ last_block_height: heightSchema, last_block_app_hash: bytesSchema }),
    })
    .transform(({ response }) => ({
      height: response.last_block_height,
      hash: toHex(response.last_block_app_hash).toUpperCase(),
    })),
};

const BLOCK: Method<StoredBlock> = {
  name: "block",
  result: z
    .object({
      block_id: z.object({ hash: z.string().length(64) }),
      block: z.object({
        header: z.object({ height: heightSchema, app_hash: z.string() }),
        data: z.object({ txs: z.array(bytesSchema) }),
        evidence: z.object({ evidence: z.array(z.unknown()) }),
      }),
    })
    .transform(({ block_id, block: { header, data, evidence } }) => ({
      height: header.height,
      hash: block_id.hash,
      appHash: header.app_hash,
      txs: data.txs.map(String),
      evidenceCount: evidence.evidence.length,
    })),
};

const QUERY: Method<string> = {
  name: "abci_query",
  result: z
    .object({ response: z.object({ value: bytesSchema }) })
    .transform(({ response }) => String(response.value)),
};

async function readState(
  name: string,
  url: string,
  receipts: readonly Receipt[],
  signal: AbortSignal,
): Promise<NodeState> {
  const application = await call(url, INFO, {}, signal);
  const heights = Array.from({ length: application.height }, (_, index) => ({ height: index + 1 }));
  const blocks = await callEach(url, BLOCK, heights, signal);
  const queries = receipts.map(({ key }) => ({ data: Buffer.from(key).toString("hex") }));
  const answers = await callEach(url, QUERY, queries, signal);
  const values = Object.fromEntries(receipts.map(({ key }, index) => [key, answers[index] ?? ""]));
  return { name, application, blocks, values };
}

/** Through its site's gateway, while the devnet runs. */
export async function auditSentry(
  { name }: Member,
  gateway: string,
  receipts: readonly Receipt[],
  signal: AbortSignal,
): Promise<NodeState> {
  const height = highestOf(receipts);
  const hasCaughtUp = async (): Promise<boolean> =>
    (await call(gateway, INFO, {}, signal)).height > height;
  await waitFor(`${name} to pass height ${height}`, signal, hasCaughtUp);
  return readState(name, gateway, receipts, signal);
}

/** No gateway reads a validator. So its home runs alone, with no peer to fill a gap from. */
export async function auditValidator(
  { name, home }: Member,
  bin: string,
  receipts: readonly Receipt[],
  interrupt: AbortSignal,
): Promise<NodeState> {
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  const args = ["node", "--home", home, "--rpc-laddr", address, "--persistent-peers", ""];
  const node = new Command(bin, args, join(home, "alone.log"));
  const signal = AbortSignal.any([interrupt, node.signal]);
  try {
    await waitFor(`${name} to start alone`, signal, () => call(url, INFO, {}, signal));
    return await readState(name, url, receipts, signal);
  } finally {
    await node.stop();
  }
}
