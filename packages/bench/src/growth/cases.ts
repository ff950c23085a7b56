import { sha256, utf8 } from "@quorate/crypto";

export const GENESIS_FILE = "genesis.json";
const TX_BYTES = 1000;

export interface Case {
  readonly validators: number;
  readonly peers: number;
  readonly blockTxs: number;
  /** With any, the application is the ledger. Otherwise it is `noop`. */
  readonly accounts: number;
  /** Submitted before the first block, and rechecked after each. */
  readonly poolTxs: number;
  /** The heights that an earlier process has stored. */
  readonly stored: number;
  readonly heights: number;
}

interface Dimension {
  readonly name: string;
  readonly grows: keyof Case;
  readonly usual: Case;
}

const SMALL: Case = {
  validators: 4,
  peers: 4,
  blockTxs: 0,
  accounts: 0,
  poolTxs: 0,
  stored: 0,
  heights: 10,
};

export const DIMENSIONS: readonly Dimension[] = [
  { name: "validators", grows: "validators", usual: { ...SMALL, validators: 150 } },
  { name: "block", grows: "blockTxs", usual: { ...SMALL, blockTxs: 2000 } },
  { name: "genesis", grows: "accounts", usual: { ...SMALL, accounts: 50_000, heights: 0 } },
  { name: "pool", grows: "poolTxs", usual: { ...SMALL, poolTxs: 20_000, blockTxs: 1000 } },
  { name: "peers", grows: "peers", usual: { ...SMALL, peers: 50, validators: 50 } },
  { name: "chain", grows: "stored", usual: { ...SMALL, stored: 500, heights: 200 } },
];

export function transaction(serial: number): Uint8Array {
  const tx = new Uint8Array(TX_BYTES);
  tx.set(sha256(utf8(String(serial))));
  return tx;
}
