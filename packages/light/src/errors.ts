import { toHex } from "@quorate/crypto";
import { type Header, headerHash } from "@quorate/types";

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
  readonly provider: string;
  readonly header: Header;
}

/** Two different headers of one height both verify. */
export class ForkError extends LightClientError {
  override readonly name = "ForkError";

  constructor(
    readonly primary: Branch,
    readonly witness: Branch,
  ) {
    const show = ({ provider, header }: Branch): string =>
      `${provider} has ${toHex(headerHash(header))}`;
    super(
      `fork at height ${primary.header.height}: primary ${show(primary)} and witness ` +
        `${show(witness)}; the conflicting headers both verify, so neither is trusted`,
    );
  }
}
