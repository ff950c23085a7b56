import { LightClientError, type RetryOptions, RpcProvider } from "@quorate/light";
import { messageOf, UserError } from "@quorate/runtime";
import { InvalidDataError } from "@quorate/types";

export function providerOf(
  flag: string,
  url: string,
  retries?: Partial<RetryOptions>,
): RpcProvider {
  try {
    return new RpcProvider(url, retries);
  } catch (error) {
    throw new UserError(`${flag}: ${messageOf(error)}`);
  }
}

/** A provider's fault, or a rule that its answers break, needs no stack. */
export function toldPlainly(error: unknown): never {
  const isPlain = error instanceof LightClientError || error instanceof InvalidDataError;
  throw isPlain ? new UserError(error.message) : error;
}
