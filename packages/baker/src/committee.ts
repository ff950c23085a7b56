import {
  addressOf,
  equalBytes,
  type PrivateKey,
  type PublicKey,
  toHex,
  utf8,
  verifySignature,
} from "@quorate/crypto";
import { UserError } from "@quorate/runtime";
import type { Genesis } from "@quorate/types";

/** What a signature is for. One that is made for either purpose is worthless for the other. */
export type Purpose = "consensus" | "link";

export const SIGNATURE = /^[0-9A-F]{128}$/;

/**
 * What Tendermint signs starts with its own length, which is never zero. So no signature over these
 * bytes is also one of a Tendermint vote, proposal or extension.
 */
export function signBytes(chainId: string, purpose: Purpose, text: string): Uint8Array {
  return utf8(`\0${JSON.stringify(["quorate/tenderbake/1", chainId, purpose, text])}`);
}

/** The validators of the genesis, in its order, and this baker's place among them. */
export class Committee {
  readonly index: number;
  readonly keys: readonly PublicKey[];

  constructor(
    private readonly genesis: Genesis,
    private readonly key: PrivateKey,
  ) {
    const { validators } = genesis;
    this.keys = validators.map(({ publicKey }) => publicKey);
    this.index = this.keys.findIndex(({ bytes }) => equalBytes(bytes, key.publicKey.bytes));
    if (this.index < 0) {
      const address = toHex(addressOf(key.publicKey));
      throw new UserError(`the genesis does not list this baker's key, ${address}`);
    }
    if (new Set(validators.map(({ power }) => power)).size > 1) {
      throw new UserError("genesis: a baker counts signers, so all must have the same power");
    }
  }

  sign(purpose: Purpose, text: string): string {
    return toHex(this.key.sign(signBytes(this.genesis.chainId, purpose, text)));
  }

  verify(purpose: Purpose, signer: number, text: string, signature: string): boolean {
    const key = this.keys[signer];
    if (key === undefined || !SIGNATURE.test(signature)) return false;
    const bytes = signBytes(this.genesis.chainId, purpose, text);
    return verifySignature(key, bytes, Buffer.from(signature, "hex"));
  }
}
