import type { SignedHeader, ValidatorSet } from "@quorate/types";

/** A full node. Answers are for the height asked, and otherwise unchecked. Throws `ProviderError`. */
export interface Provider {
  /** For messages. */
  readonly name: string;
  latestHeight(signal?: AbortSignal): Promise<number>;
  signedHeader(height: number, signal?: AbortSignal): Promise<SignedHeader>;
  validators(height: number, signal?: AbortSignal): Promise<ValidatorSet>;
}
