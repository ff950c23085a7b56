import { LightClientError, type RpcProvider, withDeadline } from "@quorate/light";
import { fromJson, InvalidDataError } from "@quorate/types";
import type { z } from "zod";
import { providerOf } from "../providers.ts";

/** For one call. An audit asks all gateways at once, so answers may wait to be read. */
const TIMEOUT_MS = 10_000;
/** Two commits and the keys of the largest validator set take half of this, even when indented. */
const MAX_ANSWER_BYTES = 24 * 1024 * 1024;

/** The values of `--gateway`, each once. */
export function gatewaysOf(urls: readonly string[]): RpcProvider[] {
  const retries = { timeoutMs: TIMEOUT_MS, attempts: 3 };
  const all = urls.map((url) => providerOf("--gateway", url, retries));
  return [...new Map(all.map((gateway) => [gateway.name, gateway])).values()];
}

/** A failure that a gateway can cause. Its message names the gateway. */
export class GatewayFault extends Error {
  constructor(
    readonly gateway: RpcProvider,
    problem: string,
  ) {
    super(problem);
  }
}

export async function blaming<Result>(
  gateway: RpcProvider,
  subject: string,
  step: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof LightClientError) throw new GatewayFault(gateway, error.message);
    if (!(error instanceof InvalidDataError)) throw error;
    throw new GatewayFault(gateway, `${gateway.name} gave no usable ${subject}: ${error.message}`);
  }
}

export function ask<Result>(
  gateway: RpcProvider,
  [method, params]: readonly [string, Record<string, string>],
  schema: z.ZodType<Result>,
  parent?: AbortSignal,
): Promise<Result> {
  return blaming(gateway, method, async () => {
    const { result } = await withDeadline(TIMEOUT_MS, parent, (signal) =>
      gateway.ask(method, params, { signal, maxBytes: MAX_ANSWER_BYTES }),
    );
    return fromJson(schema, result, "result");
  });
}
