import { fromBase64 } from "@quorate/crypto";
import { field, type Genesis, MAX_VALIDATORS, parseGenesis } from "@quorate/types";
import { z } from "zod";
import { callRpc } from "../http.ts";
import type { Member } from "./power.ts";
import { ANSWER_WITHIN_MS } from "./process.ts";
import type { Tip } from "./progress.ts";

const digits = z.string().regex(/^\d{1,20}$/);
const count = digits.transform(Number);
const PER_PAGE = 100;

async function ask<Result>(
  url: URL,
  method: string,
  result: z.ZodType<Result>,
  params = {},
): Promise<Result> {
  return (await callRpc(url, { method, params, result, timeoutMs: ANSWER_WITHIN_MS })).value;
}

export interface Status extends Tip {
  readonly id: string;
  readonly chainId: string;
  readonly isCatchingUp: boolean;
  /** Set if a fork has halted it. */
  readonly forkHeight: number | undefined;
  /** Of its validator key, in hex. */
  readonly address: string;
}

const statusSchema = z.object({
  node_info: z.object({ id: z.string(), network: z.string() }),
  sync_info: z.object({
    latest_block_height: count,
    latest_block_time: field.time,
    catching_up: z.boolean(),
    fork_height: count.optional(),
  }),
  validator_info: z.object({ address: z.string() }),
});

export async function askStatus(url: URL): Promise<Status> {
  const {
    node_info: node,
    sync_info: sync,
    validator_info,
  } = await ask(url, "status", statusSchema);
  return {
    id: node.id,
    chainId: node.network,
    height: sync.latest_block_height,
    time: sync.latest_block_time,
    isCatchingUp: sync.catching_up,
    forkHeight: sync.fork_height,
    address: validator_info.address,
  };
}

export async function askPeerCount(url: URL): Promise<number> {
  return (await ask(url, "net_info", z.object({ n_peers: count }))).n_peers;
}

export async function askApplication(url: URL): Promise<void> {
  await ask(url, "abci_info", z.object({}));
}

/** Undefined for one of several chunks, which is too large to be worth fetching. */
export async function askGenesis(url: URL): Promise<Genesis | undefined> {
  const schema = z.object({ total: count, data: z.base64() });
  const { total, data } = await ask(url, "genesis_chunked", schema, { chunk: "0" });
  return total === 1 ? parseGenesis(new TextDecoder().decode(fromBase64(data))) : undefined;
}

/** Those of the height being decided. */
export async function askValidators(url: URL): Promise<Member[]> {
  const validator = z.object({ address: z.string(), voting_power: digits.transform(BigInt) });
  const schema = z.object({ total: count, validators: z.array(validator) });
  const members: Member[] = [];
  for (let page = 1; page <= MAX_VALIDATORS / PER_PAGE; page++) {
    const params = { page: String(page), per_page: String(PER_PAGE) };
    const { total, validators } = await ask(url, "validators", schema, params);
    for (const { address, voting_power: power } of validators) members.push({ address, power });
    if (members.length >= total) break;
  }
  return members;
}

/** The addresses in the latest commit. */
export async function askLastSigners(url: URL): Promise<string[]> {
  const commit = z.object({ signatures: z.array(z.object({ validator_address: z.string() })) });
  const answer = await ask(url, "commit", z.object({ signed_header: z.object({ commit }) }));
  return answer.signed_header.commit.signatures.map((signature) => signature.validator_address);
}
