import { randomBytes } from "node:crypto";
import { NO_BYTES, type PublicKey } from "@quorate/crypto";
import { systemClock } from "@quorate/runtime";
import { DEFAULT_PARAMS, type Genesis } from "@quorate/types";

/** With power 1, the weighted median of three votes' times would be the earliest of them. */
export const POWER = 10n;

export function randomChainId(prefix: string): string {
  return `${prefix}-${randomBytes(3).toString("hex")}`;
}

/** A chain that starts now, with validators of equal power unless they state one. */
export function newGenesis(
  chainId: string,
  validators: readonly {
    readonly name: string;
    readonly publicKey: PublicKey;
    readonly power?: bigint;
  }[],
): Genesis {
  const pubKeyTypes = [...new Set(validators.map(({ publicKey }) => publicKey.type))];
  return {
    chainId,
    time: systemClock.now(),
    initialHeight: 1,
    params: { ...DEFAULT_PARAMS, validator: { pubKeyTypes } },
    validators: validators.map((validator) => ({ power: POWER, ...validator })),
    appHash: NO_BYTES,
    appState: NO_BYTES,
  };
}
