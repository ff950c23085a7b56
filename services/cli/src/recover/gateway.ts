import { examined, LightClientError, RpcProvider, verifyBlock } from "@quorate/light";
import { messageOf, UserError } from "@quorate/runtime";
import {
  type Block,
  fromJson,
  InvalidDataError,
  MAX_BLOCK_BYTES,
  type SignedHeader,
} from "@quorate/types";
import type { z } from "zod";
import { printable } from "../http.ts";

/** The largest block, in base64 and with a comma and quotes for each small transaction. */
const MAX_ANSWER_BYTES = 2 * MAX_BLOCK_BYTES;

export function gatewayAt(url: string): RpcProvider {
  try {
    return new RpcProvider(url);
  } catch (error) {
    throw new UserError(`--gateway: ${messageOf(error)}`);
  }
}

export async function ask<Result>(
  gateway: RpcProvider,
  method: string,
  params: Record<string, string>,
  schema: z.ZodType<Result>,
): Promise<Result> {
  const answer = await gateway.ask(method, params, { maxBytes: MAX_ANSWER_BYTES });
  return examined(answer, (result) => fromJson(schema, result, "result"));
}

/** The block that the commit is for, with its body held to its header. */
export async function blockOf(gateway: RpcProvider, signed: SignedHeader): Promise<Block> {
  const params = { height: `${signed.header.height}` };
  const answer = await gateway.ask("block", params, { maxBytes: MAX_ANSWER_BYTES });
  return verifyBlock(answer, signed).block;
}

/** A gateway's fault, or a rule that its answers break, needs no stack. */
export function toldPlainly(error: unknown): never {
  const isPlain = error instanceof LightClientError || error instanceof InvalidDataError;
  throw isPlain ? new UserError(printable(error.message)) : error;
}
