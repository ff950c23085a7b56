import {
  ForkError,
  LightClientError,
  ProviderError,
  TrustExpiredError,
  VerificationError,
} from "./errors.ts";
import type { HeaderSource } from "./provider.ts";

export interface Roles<Source> {
  readonly primary: Source;
  readonly witnesses: readonly Source[];
}

/** A primary and its witnesses, who change places when the primary fails. */
export class Panel<Source extends HeaderSource> implements Roles<Source> {
  constructor(
    public primary: Source,
    public witnesses: readonly Source[],
    private readonly onReplaced?: (notice: string) => void,
  ) {}

  /** The old primary becomes the last witness, since most failures pass. */
  promote(witness: Source, why: string): void {
    if (witness === this.primary) return;
    this.onReplaced?.(`witness ${witness.name} replaces the primary: ${why}`);
    this.witnesses = [...this.witnesses.filter((other) => other !== witness), this.primary];
    this.primary = witness;
  }

  /** Runs the work with the primary and then, while providers fail, with each witness in its place. */
  async untilOneServes<Result>(work: (roles: Roles<Source>) => Promise<Result>): Promise<Result> {
    const candidates = [this.primary, ...this.witnesses];
    let credible = candidates;
    let first: LightClientError | undefined;
    for (const primary of candidates) {
      const witnesses = credible.filter((other) => other !== primary);
      // Whoever has just lied confirms nothing, and a lie must not end cross-checking.
      if (first && witnesses.length === 0) break;
      try {
        const result = await work({ primary, witnesses });
        if (first) this.promote(primary, first.message);
        return result;
      } catch (error) {
        const isFinal = error instanceof ForkError || error instanceof TrustExpiredError;
        if (isFinal || !(error instanceof LightClientError)) throw error;
        if (error instanceof VerificationError) credible = witnesses;
        else if (!first && !(error instanceof ProviderError)) throw error;
        first ??= error;
      }
    }
    throw first;
  }
}
