import type { Evidence, SignedHeader, ValidatorSet } from "@quorate/types";

/** Answers are for the height asked, and otherwise unchecked. Throws `ProviderError`. */
export interface HeaderSource {
  /** For messages. */
  readonly name: string;
  signedHeader(height: number, signal?: AbortSignal): Promise<SignedHeader>;
  validators(height: number, signal?: AbortSignal): Promise<ValidatorSet>;
  latestHeight?(signal?: AbortSignal): Promise<number>;
  submit?(evidence: Evidence, signal?: AbortSignal): Promise<void>;
}

/** A full node's JSON-RPC. */
export type Provider = Required<HeaderSource>;
