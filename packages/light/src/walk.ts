import { equalBytes } from "@quorate/crypto";
import {
  check,
  equalBlockIds,
  type Header,
  headerHash,
  InvalidDataError,
  type SignedHeader,
  type ValidatorSet,
} from "@quorate/types";
import type { Timer } from "./deadline.ts";
import { LightClientError, ProviderError, VerificationError } from "./errors.ts";
import { checkSameHash, checkSound, type LightBlock } from "./light-block.ts";
import type { HeaderSource } from "./provider.ts";
import { blameRestart } from "./revision.ts";
import { requireUnexpired, type TrustOptions, type TrustRoot } from "./trust.ts";
import { checkNotFromFuture, isAdjacent, verifySoundStep } from "./verifier.ts";

/** Bounds one walk, unless it is sequential. An honest skip needs a few blocks for each full turnover of the validators. */
export const MAX_FETCHED_BLOCKS = 10_000;

export interface WalkOptions extends TrustOptions {
  /** Nanoseconds since 1970. Read at each step, since trust can expire on the way. */
  now(): bigint;
  /** Times the witnesses. By default, the system's. */
  readonly timer?: Timer;
  /** `sequential` verifies every header on the way up. By default, `skipping`. */
  readonly mode?: "skipping" | "sequential" | undefined;
}

/** How trust passed between two heights. A run of adjacent steps is one hop. */
export interface Hop {
  readonly from: number;
  readonly to: number;
  readonly reason: string;
}

/** One journey through one provider's chain. Every block that it returns is verified. */
export class Walk {
  /** Light blocks fetched so far, counting the bare headers of a walk backwards. */
  fetched = 0;
  readonly hops: Hop[] = [];

  constructor(
    readonly provider: HeaderSource,
    readonly options: WalkOptions,
    readonly signal?: AbortSignal,
  ) {}

  async root(root: TrustRoot): Promise<LightBlock> {
    const signed = await this.#rootHeader(root).catch((error) =>
      blameRestart(error, this.provider, this.signal),
    );
    const { header } = signed;
    const { height } = root;
    requireUnexpired(header, this.options, this.options.now());
    this.#checked(height, () => checkNotFromFuture(header, this.options, this.options.now()));
    return this.#complete(signed);
  }

  /** Each block to which trust passes on the way up to a height, that one last. */
  async *climb(start: LightBlock, height: number): AsyncGenerator<LightBlock> {
    requireUnexpired(start.header, this.options, this.options.now());
    if (this.options.mode !== "sequential")
      return yield* this.skip(start, await this.#fetch(height));
    // Only the chain itself can make this long, since every block is verified before the next.
    for (let trusted = start; trusted.header.height < height; ) {
      this.fetched++;
      const next = await this.provider.signedHeader(trusted.header.height + 1, this.signal);
      for await (trusted of this.skip(trusted, next)) yield trusted;
    }
  }

  /** `VerifyToTarget` of the paper's Figure 4. `waiting` halves a gap, so it holds at most 53. */
  async *skip(start: LightBlock, target: SignedHeader): AsyncGenerator<LightBlock> {
    const waiting = [await this.#complete(target)];
    let trusted = start;
    for (let untrusted = waiting.at(-1); untrusted; untrusted = waiting.at(-1)) {
      const { height } = untrusted.header;
      if (!trusted.nextValidators && !isAdjacent(trusted.header, untrusted.header)) {
        trusted = { ...trusted, nextValidators: await this.#nextValidators(trusted, untrusted) };
      }
      const { options } = this;
      const now = options.now();
      requireUnexpired(trusted.header, options, now);
      const { verdict, reason } = verifySoundStep({ trusted, untrusted, options, now });
      if (verdict === "invalid") throw this.#refusal(height, reason);
      if (verdict === "verified") {
        this.#note({ from: trusted.header.height, to: height, reason });
        trusted = untrusted;
        waiting.pop();
        yield trusted;
      } else {
        const middle = height - Math.floor((height - trusted.header.height) / 2);
        waiting.push(await this.#complete(await this.#fetch(middle)));
      }
    }
  }

  /** Hash links do not expire, so `start` may be any block that was once verified. */
  async backwards(start: LightBlock, height: number): Promise<LightBlock> {
    if (height === start.header.height) return start;
    if (start.header.height - height >= MAX_FETCHED_BLOCKS) {
      throw new LightClientError(
        `height ${height} is too far below the trusted height ${start.header.height}: ` +
          `a walk backwards fetches every header, and fewer than ${MAX_FETCHED_BLOCKS}`,
      );
    }
    let signed: SignedHeader = start;
    while (signed.header.height > height) signed = await this.#parentOf(signed.header);
    this.hops.push({
      from: start.header.height,
      to: height,
      reason: "each header named by the hash in its successor",
    });
    return this.#complete(signed);
  }

  async #rootHeader({ height, hash }: TrustRoot): Promise<SignedHeader> {
    const signed = await this.#fetch(height);
    this.#checked(height, () =>
      checkSameHash(headerHash(signed.header), hash, "the header", "the trusted hash is"),
    );
    return signed;
  }

  #note(hop: Hop): void {
    const last = this.hops.at(-1);
    const goesOn = hop.to === hop.from + 1 && last?.to === hop.from && last.reason === hop.reason;
    if (goesOn) this.hops.pop();
    this.hops.push(goesOn ? { ...hop, from: last.from } : hop);
  }

  async #parentOf({ height, lastBlockId }: Header): Promise<SignedHeader> {
    const parent = await this.#fetch(height - 1);
    this.#checked(height - 1, () => {
      const link = `height ${height} links to`;
      checkSameHash(headerHash(parent.header), lastBlockId.hash, "the header", link);
      check(equalBlockIds(parent.commit.blockId, lastBlockId), "the commit is for another block");
    });
    return parent;
  }

  #fetch(height: number): Promise<SignedHeader> {
    if (this.fetched >= MAX_FETCHED_BLOCKS) {
      const { name } = this.provider;
      throw new ProviderError(`gave up after ${MAX_FETCHED_BLOCKS} light blocks from ${name}`);
    }
    this.fetched++;
    return this.provider.signedHeader(height, this.signal);
  }

  async #complete({ header, commit }: SignedHeader): Promise<LightBlock> {
    const validators = await this.provider.validators(header.height, this.signal);
    const block = { header, commit, validators };
    this.#checked(header.height, () => checkSound(block));
    return block;
  }

  /** Most often a set in hand has the right hash, which saves a request. */
  async #nextValidators(trusted: LightBlock, untrusted: LightBlock): Promise<ValidatorSet> {
    const { height, nextValidatorsHash } = trusted.header;
    const inHand = [trusted.validators, untrusted.validators];
    const known = inHand.find(({ hash }) => equalBytes(hash, nextValidatorsHash));
    return known ?? this.provider.validators(height + 1, this.signal);
  }

  #checked(height: number, rule: () => void): void {
    try {
      rule();
    } catch (error) {
      throw error instanceof InvalidDataError ? this.#refusal(height, error.message) : error;
    }
  }

  #refusal(height: number, reason: string): VerificationError {
    return new VerificationError(
      `height ${height} from ${this.provider.name} is invalid: ${reason}`,
    );
  }
}
