import { ADDRESS_BYTES, addressOf, toHex, utf8 } from "@quorate/crypto";
import { MAX_CHAIN_ID_BYTES } from "./header.ts";
import { check } from "./invalid-data.ts";
import type { ConsensusParams } from "./params.ts";
import { ZERO_TIME } from "./time.ts";
import { MAX_TOTAL_POWER } from "./validator-set.ts";
import type { ValidatorUpdate } from "./validator-updates.ts";

export interface GenesisValidator extends ValidatorUpdate {
  readonly name: string;
}

/** Marks a chain that carries on from the last block of another before that one forked. */
export interface Recovery {
  readonly previousChainId: string;
  /** What the application's Info or its parameter updates had made it. */
  readonly appVersion: bigint;
  /** The addresses that this recovery and all earlier ones removed. None of them can join again. */
  readonly removed: readonly Uint8Array[];
}

export interface Genesis {
  readonly chainId: string;
  readonly time: bigint;
  readonly initialHeight: number;
  readonly params: ConsensusParams;
  /** May be empty, when the application names the validators in InitChain. */
  readonly validators: readonly GenesisValidator[];
  readonly appHash: Uint8Array;
  /** The bytes of `app_state` exactly as the file has them; empty when it has none. */
  readonly appState: Uint8Array;
  readonly recovery?: Recovery;
}

/** The rules that hold between a genesis file's fields, or go beyond their form. */
export function checkGenesis({ chainId, time, params, validators, recovery }: Genesis): void {
  check(
    chainId !== "" && utf8(chainId).length <= MAX_CHAIN_ID_BYTES,
    `chain_id: expected text of 1 to ${MAX_CHAIN_ID_BYTES} bytes`,
  );
  // CometBFT would take its own clock, and the nodes would then disagree on the first block.
  check(time !== ZERO_TIME, "genesis_time: expected the chain's start, the same for every node");

  const allowed = params.validator.pubKeyTypes;
  const addresses = new Set<string>();
  for (const [index, { publicKey }] of validators.entries()) {
    const [place, address] = [`validators[${index}].pub_key`, toHex(addressOf(publicKey))];
    // A running chain checks only those who join, so it may have had members of another type.
    check(
      recovery !== undefined || allowed.includes(publicKey.type),
      `${place}: is ${publicKey.type}, expected a type in consensus_params.validator.pub_key_types (${allowed.join(", ")})`,
    );
    check(!addresses.has(address), `${place}: validator ${address} is listed twice`);
    addresses.add(address);
  }
  check(
    validators.reduce((total, { power }) => total + power, 0n) <= MAX_TOTAL_POWER,
    `validators: expected a total power of at most ${MAX_TOTAL_POWER}`,
  );
  if (!recovery) return;
  check(
    recovery.previousChainId !== "" && recovery.previousChainId !== chainId,
    "recovery.previous_chain_id: expected the id of the chain that forked, which is not chain_id",
  );
  check(validators.length > 0, "validators: a recovered chain must name them");
  for (const [index, address] of recovery.removed.entries()) {
    const place = `recovery.removed[${index}]`;
    check(address.length === ADDRESS_BYTES, `${place}: expected ${ADDRESS_BYTES} bytes`);
    check(!addresses.has(toHex(address)), `${place}: ${toHex(address)} is among the validators`);
  }
}
