import type { Evidence, SignedHeader, ValidatorSet } from "@quorate/types";

/** Answers are for the height asked, and otherwise unchecked. Throws `ProviderError`. */
export interface HeaderSource {
  /** For messages. */
  readonly name: string;
  signedHeader(height: number, signal?: AbortSignal): Promise<SignedHeader>;
  validators(height: number, signal?: AbortSignal): Promise<ValidatorSet>;
  /** Throws if the source says that it is on a later revision of `trustedChain`. */
  latestHeight?(signal?: AbortSignal, trustedChain?: string): Promise<number>;
  /** If its chain began as a restart after a fork, what to tell a user whose root it lacks. */
  describeRestart?(signal?: AbortSignal): Promise<string | undefined>;
  submit?(evidence: Evidence, signal?: AbortSignal): Promise<void>;
}

/** A full node's JSON-RPC. */
export type Provider = Required<HeaderSource>;
