import { signTransaction } from "@quorate/apps/ledger";
import {
  ADDRESS_BYTES,
  addressOf,
  type PrivateKey,
  privateKeyFrom,
  sha256,
  toHex,
  utf8,
} from "@quorate/crypto";
import type { RequestInitChain } from "@quorate/proto/abci";
import { DEFAULT_PARAMS, paramsToProto, publicKeyToProto } from "@quorate/types";

const CHAIN_ID = "bench";

/** Making a key takes longer than running a transfer, so only this many accounts have one. */
export const SENDERS = 10_000;

const seeded = (label: string, index: number): Uint8Array => sha256(utf8(`${label} ${index}`));

/** Accounts and transfers among them, the same in every run. */
export class Economy {
  readonly #keys = Array.from({ length: SENDERS }, (_, index) =>
    privateKeyFrom("ed25519", seeded("key", index)),
  );
  #transfers = 0;

  constructor(private readonly accounts: number) {}

  get proposerAddress(): Uint8Array {
    return this.#address(0);
  }

  genesis(): RequestInitChain {
    const accounts = Array.from({ length: this.accounts }, (_, index) => ({
      address: toHex(this.#address(index)),
      balance: "1000000000",
    }));
    const { publicKey } = this.#keys[0] as PrivateKey;
    return {
      time: undefined,
      chainId: CHAIN_ID,
      initialHeight: 1,
      consensusParams: paramsToProto(DEFAULT_PARAMS),
      validators: [{ pubKey: publicKeyToProto(publicKey), power: 10n }],
      appStateBytes: utf8(JSON.stringify({ accounts })),
    };
  }

  /** The senders take turns, and each pays any one of all the accounts. */
  nextTransfer(): Uint8Array {
    const serial = this.#transfers++;
    const recipient = Buffer.from(seeded("recipient", serial)).readUInt32BE() % this.accounts;
    return signTransaction(CHAIN_ID, this.#keys[serial % SENDERS] as PrivateKey, {
      nonce: BigInt(Math.floor(serial / SENDERS)),
      fee: 1n,
      action: { $case: "send", value: { to: this.#address(recipient), amount: 1n } },
    });
  }

  #address(index: number): Uint8Array {
    const key = this.#keys[index];
    return key ? addressOf(key.publicKey) : seeded("account", index).subarray(0, ADDRESS_BYTES);
  }
}
