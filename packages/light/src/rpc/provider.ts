import {
  check,
  type Evidence,
  evidenceToJson,
  fromJson,
  InvalidDataError,
  isLaterRevision,
  MAX_CHAIN_ID_BYTES,
  MAX_VALIDATORS,
  type SignedHeader,
  signedHeaderSchema,
  type Validator,
  ValidatorSet,
} from "@quorate/types";
import * as z from "zod";
import { ProviderError, VerificationError } from "../errors.ts";
import { validatorListSchema } from "../json.ts";
import type { Provider } from "../provider.ts";
import { describeRevision } from "../revision.ts";
import { type CallLimits, type RetryOptions, RpcClient } from "./client.ts";
import { type Params, parseEndpoint } from "./endpoint.ts";
import { quote } from "./reply.ts";

/** Three seconds of pauses in all, in which a node that lags by a block catches up. */
const DEFAULT_RETRIES: RetryOptions = { timeoutMs: 5000, attempts: 5, firstPauseMs: 200 };
/** The most that CometBFT gives. */
const PER_PAGE = 100;
/** Enough for the largest set at CometBFT's default of 30 a page. */
const MAX_PAGES = Math.ceil(MAX_VALIDATORS / 30);

const countSchema = z
  .union([z.string().regex(/^\d+$/).transform(Number), z.number()])
  .pipe(z.int().nonnegative());
const chainIdSchema = z.string().max(MAX_CHAIN_ID_BYTES);
const statusSchema = z.object({
  node_info: z.object({ network: chainIdSchema }).optional().catch(undefined),
  sync_info: z.object({ latest_block_height: countSchema }),
});
const restartSchema = z.object({
  genesis: z.object({
    chain_id: chainIdSchema,
    recovery: z.object({ previous_chain_id: chainIdSchema }),
  }),
});
const commitSchema = z.object({ signed_header: signedHeaderSchema });
const pageSchema = z.object({
  block_height: countSchema,
  total: countSchema,
  validators: validatorListSchema,
});

export interface Answer {
  readonly provider: string;
  readonly method: string;
  readonly result: unknown;
}

function checkHeight(found: number, asked: number): void {
  check(found === asked, `the answer is for height ${found}`);
}

/** Any node with CometBFT's `status`, `commit` and `validators` routes. */
export class RpcProvider implements Provider {
  readonly name: string;
  readonly #client: RpcClient;

  constructor(address: string, options: Partial<RetryOptions> = {}) {
    const endpoint = parseEndpoint(address);
    this.name = endpoint.name;
    this.#client = new RpcClient(endpoint, { ...DEFAULT_RETRIES, ...options });
  }

  latestHeight(signal?: AbortSignal, trustedChain?: string): Promise<number> {
    return this.#naming("status", async () => {
      const status = fromJson(statusSchema, await this.#call("status", {}, signal), "result");
      const network = status.node_info?.network;
      // Its height may be below the trusted one, so no header would be asked for and refused.
      if (network && trustedChain && isLaterRevision(network, trustedChain)) {
        throw new VerificationError(
          `${this.name} says: ${describeRevision(network, trustedChain)}`,
        );
      }
      check(status.sync_info.latest_block_height > 0, "it has no block yet");
      return status.sync_info.latest_block_height;
    });
  }

  async describeRestart(signal?: AbortSignal): Promise<string | undefined> {
    const reply = await this.#client.post("genesis", {}, { signal });
    const genesis = "result" in reply && restartSchema.safeParse(reply.result).data?.genesis;
    if (!genesis) return undefined;
    return `It says: ${describeRevision(genesis.chain_id, genesis.recovery.previous_chain_id)}`;
  }

  signedHeader(height: number, signal?: AbortSignal): Promise<SignedHeader> {
    return this.#naming(`commit for height ${height}`, async () => {
      const result = await this.#call("commit", { height: `${height}` }, signal);
      const signed = fromJson(commitSchema, result, "result").signed_header;
      checkHeight(signed.header.height, height);
      return signed;
    });
  }

  validators(height: number, signal?: AbortSignal): Promise<ValidatorSet> {
    return this.#naming(`validators for height ${height}`, async () => {
      const validators: Validator[] = [];
      let total: number | undefined;
      for (let page = 1; validators.length !== total; page++) {
        check(page <= MAX_PAGES, `the set does not end within ${MAX_PAGES} pages`);
        const params = { height: `${height}`, page: `${page}`, per_page: `${PER_PAGE}` };
        const found = fromJson(
          pageSchema,
          await this.#call("validators", params, signal),
          "result",
        );
        checkHeight(found.block_height, height);
        total ??= found.total;
        check(total <= MAX_VALIDATORS, `it claims more than ${MAX_VALIDATORS} validators`);
        check(found.total === total, `the total changes from ${total} to ${found.total}`);
        check(found.validators.length > 0, `page ${page} is empty`);
        const count = validators.length + found.validators.length;
        check(count <= total, `the pages hold more than the total of ${total}`);
        validators.push(...found.validators);
      }
      return ValidatorSet.of(validators);
    });
  }

  async submit(evidence: Evidence, signal?: AbortSignal): Promise<void> {
    await this.ask("broadcast_evidence", { evidence: evidenceToJson(evidence) }, { signal });
  }

  /** Any route's result, unchecked. */
  async ask(method: string, params: Params, limits: CallLimits = {}): Promise<Answer> {
    const reply = await this.#client.post(method, params, limits);
    if ("result" in reply) return { provider: this.name, method, result: reply.result };
    throw new ProviderError(`${this.name} gave no result for ${method}: ${reply.problem}`);
  }

  async #call(method: string, params: Params, signal: AbortSignal | undefined): Promise<unknown> {
    const reply = await this.#client.call(method, params, signal);
    if ("problem" in reply) throw new InvalidDataError(reply.problem);
    return reply.result;
  }

  async #naming<Result>(what: string, ask: () => Promise<Result>): Promise<Result> {
    try {
      return await ask();
    } catch (cause) {
      if (!(cause instanceof InvalidDataError)) throw cause;
      const problem = quote(cause.message);
      throw new ProviderError(`${this.name} gave no usable ${what}: ${problem}`, { cause });
    }
  }
}
