import { ProofError } from "@quorate/crypto";
import { InvalidDataError } from "@quorate/types";
import { VerificationError } from "../errors.ts";
import type { LightBlock } from "../light-block.ts";
import type { Params } from "../rpc/endpoint.ts";
import type { Answer } from "../rpc/provider.ts";
import { quote } from "../rpc/reply.ts";

/** A full block of the default size takes 28 MiB as JSON, and a gateway's fullest page 43. */
export const LARGE_ANSWER_BYTES = 48 * 1024 * 1024;

/** Verified headers, and a node whose answers are held to them. */
export interface Prover {
  /** Without a height, the latest. */
  block(height?: number): Promise<LightBlock>;
  /** Waits a while for the next block, whose header proves what came of this one. */
  blockAfter(height: number): Promise<LightBlock>;
  ask(method: string, params: Params, maxBytes?: number): Promise<Answer>;
}

/** Runs checks of an answer, so that every fault is a `VerificationError` that names its provider. */
export function examined<Result>(
  { provider, method, result }: Answer,
  checks: (result: unknown) => Result,
): Result {
  try {
    return checks(result);
  } catch (cause) {
    if (!(cause instanceof InvalidDataError || cause instanceof ProofError)) throw cause;
    const fault =
      cause instanceof ProofError ? `the proof is wrong: ${cause.message}` : cause.message;
    throw new VerificationError(
      `the answer of ${provider} to ${method} is refused: ${quote(fault)}`,
      { cause },
    );
  }
}

/** The highest height whose results and state a verified header proves, or soon will. */
export async function latestProvable(prover: Prover): Promise<number> {
  const { height, lastBlockId } = (await prover.block()).header;
  return lastBlockId.hash.length === 0 ? height : height - 1;
}
