import { toHex } from "@quorate/crypto";
import { headerHash, type SignedHeader } from "@quorate/types";
import type { HeaderSource } from "./provider.ts";
import type { Trace } from "./trace.ts";

/** Why a header is not trusted. The message is meant for the user. */
export class LightClientError extends Error {
  override readonly name: string = "LightClientError";
}

/** A provider gave no usable answer, which proves nothing about it or the chain. */
export class ProviderError extends LightClientError {
  override readonly name = "ProviderError";
}

/** What a provider sent breaks a rule of verification. */
export class VerificationError extends LightClientError {
  override readonly name = "VerificationError";
}

/** The header to start from is too old, which is no provider's fault. */
export class TrustExpiredError extends LightClientError {
  override readonly name = "TrustExpiredError";
}

export interface Branch {
  readonly provider: HeaderSource;
  readonly signed: SignedHeader;
}

/** Two headers both verify, and cannot be of one chain. */
export class ForkError extends LightClientError {
  override readonly name = "ForkError";

  /** The witness's header has the same height, or else is lower although it is not earlier. */
  constructor(
    readonly primary: Branch & { readonly trace: Trace },
    readonly witness: Branch,
  ) {
    const { height } = primary.signed.header;
    const show = ({ provider, signed: { header } }: Branch): string =>
      `${provider.name} has ${toHex(headerHash(header))}` +
      (header.height === height ? "" : ` at height ${header.height}, which is not earlier`);
    super(
      `fork at height ${height}: primary ${show(primary)} and witness ` +
        `${show(witness)}; the conflicting headers both verify, so neither is trusted`,
    );
  }
}
