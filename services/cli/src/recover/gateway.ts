import { setTimeout as sleep } from "node:timers/promises";
import {
  type Answer,
  examined,
  ProviderError,
  type RpcProvider,
  verifyBlock,
} from "@quorate/light";
import { type Block, fromJson, MAX_BLOCK_BYTES, type SignedHeader } from "@quorate/types";
import type { z } from "zod";

/** The largest block, in base64 and with a comma and quotes for each small transaction. */
const MAX_ANSWER_BYTES = 2 * MAX_BLOCK_BYTES;

const LIMITED = /HTTP status 429|the server is busy/;
const [FIRST_PAUSE_MS, LAST_PAUSE_MS] = [100, 10_000];

/** A gateway that limits its callers has not acted on the call, so any may be repeated. */
async function askPatiently(
  gateway: RpcProvider,
  method: string,
  params: Record<string, string>,
): Promise<Answer> {
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs *= 2) {
    try {
      return await gateway.ask(method, params, { maxBytes: MAX_ANSWER_BYTES });
    } catch (error) {
      const isLimited = error instanceof ProviderError && LIMITED.test(error.message);
      if (!isLimited || pauseMs > LAST_PAUSE_MS) throw error;
      await sleep(pauseMs);
    }
  }
}

export async function ask<Result>(
  gateway: RpcProvider,
  method: string,
  params: Record<string, string>,
  schema: z.ZodType<Result>,
): Promise<Result> {
  const answer = await askPatiently(gateway, method, params);
  return examined(answer, (result) => fromJson(schema, result, "result"));
}

/** The block that the commit is for, with its body held to its header. */
export async function blockOf(gateway: RpcProvider, signed: SignedHeader): Promise<Block> {
  const params = { height: `${signed.header.height}` };
  const answer = await askPatiently(gateway, "block", params);
  return verifyBlock(answer, signed).block;
}
