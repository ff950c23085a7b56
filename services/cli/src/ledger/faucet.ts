import {
  addressOf,
  generatePrivateKey,
  type PrivateKey,
  type PublicKey,
  toHex,
  utf8,
} from "@quorate/crypto";
import { type Genesis, SECOND } from "@quorate/types";
import { commandLine } from "../command-line.ts";
import { isPresent } from "../home/files.ts";
import { keyFileOf, readKeyFile } from "./key-files.ts";

const FAUCET = "faucet";
const FUNDS = 1_000_000_000_000n;

/** Unbonding lasts this long, and must outlast the light client's trusting period of 14 days. */
const EVIDENCE_AGE = 21n * 24n * 3600n * SECOND;
/** The ledger has no gas, so this is all that bounds the signatures that a block makes it check. */
const BLOCK_BYTES = 2 * 1024 * 1024;

export function faucetFileOf(home: string): string {
  return keyFileOf(home, FAUCET);
}

/** The home's own, if it has one already. */
export function faucetKeyFor(home: string): PrivateKey {
  const file = faucetFileOf(home);
  return isPresent(file) ? readKeyFile(file) : generatePrivateKey();
}

/** Makes it the genesis of a ledger with one funded account. */
export function ledgerGenesis(genesis: Genesis, faucet: PublicKey): Genesis {
  const { params } = genesis;
  const accounts = [{ address: toHex(addressOf(faucet)), balance: String(FUNDS) }];
  return {
    ...genesis,
    params: {
      ...params,
      block: { ...params.block, maxBytes: BLOCK_BYTES },
      evidence: { ...params.evidence, maxAgeDuration: EVIDENCE_AGE },
    },
    appState: utf8(JSON.stringify({ accounts }, undefined, 2).replaceAll("\n", "\n  ")),
  };
}

export function faucetLines(home: string, gateway?: string): string[] {
  const place = ["--home", home, ...(gateway ? ["--node", gateway] : [])];
  return [
    `The funded key is ${faucetFileOf(home)}. Make another, and pay it:`,
    `  ${commandLine("keys", "add", "alice", "--home", home)}`,
    `  ${commandLine("send", "alice", "1000", "--from", FAUCET, ...place)}`,
    `  ${commandLine("balance", "alice", ...place)}`,
  ];
}
