// What a run saw, as plain data. The checks read nothing else.

/** A client was told that `key=value` was committed. */
export interface Receipt {
  readonly key: string;
  readonly value: string;
  readonly height: number;
  readonly gateway: string;
}

export const STEPS = ["proposal", "prevote", "precommit"] as const;

/** A proposal does not name its signer, and a round has only one proposer. */
export const PROPOSER = "the proposer";

export interface Signing {
  /** A message that a sentry passed on, or a validator's `priv_validator_state.json`. */
  readonly source: "wire" | "record";
  readonly signer: string;
  readonly height: number;
  readonly round: number;
  readonly step: (typeof STEPS)[number];
  /** In hex. */
  readonly signBytes: string;
}

export interface Victim {
  readonly name: string;
  /** It was ready and, if a validator, had signed since it was last killed. */
  readonly wasWorking: boolean;
}

/** SIGKILL to one or more processes at the same moment. */
export interface Kill {
  readonly atMs: number;
  readonly victims: readonly Victim[];
  readonly hitAll: boolean;
  /** A transaction that was sent after the previous kill had been committed. */
  readonly chainWasCommitting: boolean;
}

export interface StoredBlock {
  readonly height: number;
  readonly hash: string;
  readonly appHash: string;
  readonly txs: readonly string[];
  readonly evidenceCount: number;
}

/** What one replica held at the end. */
export interface NodeState {
  readonly name: string;
  /** Up to the application's height. */
  readonly blocks: readonly StoredBlock[];
  readonly application: { readonly height: number; readonly hash: string };
  /** The application's answer for each receipt's key. */
  readonly values: Readonly<Record<string, string>>;
}

export interface History {
  readonly receipts: Receipt[];
  /** Calls that failed, or were cut off. Their transactions may or may not be committed. */
  unanswered: number;
  /** In the order seen. */
  readonly signings: Signing[];
  readonly kills: Kill[];
  readonly nodes: NodeState[];
}

export function emptyHistory(): History {
  return { receipts: [], unanswered: 0, signings: [], kills: [], nodes: [] };
}

export function txOf({ key, value }: Pick<Receipt, "key" | "value">): string {
  return `${key}=${value}`;
}

export function highestOf(items: readonly { readonly height: number }[]): number {
  return items.reduce((highest, { height }) => Math.max(highest, height), 0);
}
