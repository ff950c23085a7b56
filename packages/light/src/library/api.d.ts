// Everything that `quorate/light` exports. It is shipped as it is, so it imports nothing.

export interface LightClientOptions {
  /** The JSON-RPC URL of a node of any CometBFT chain. */
  primary: string;
  /** Other nodes. Without one, nothing is cross-checked and a fork goes unseen. */
  witnesses?: readonly string[];
  /** A recent header, from a source that you trust. A `VerifiedHeader` will do. */
  root: { height: number; hash: string };
  /** Two weeks by default. Keep it well under the chain's unbonding period. */
  trustingPeriodMs?: number;
  /** How far ahead of this clock a header may be dated. Ten seconds by default. */
  clockDriftMs?: number;
  /** `sequential` verifies every header on the way. By default, `skipping`. */
  mode?: "skipping" | "sequential";
}

/** Hashes are in upper-case hex. */
export interface VerifiedHeader {
  chainId: string;
  height: number;
  hash: string;
  /** RFC 3339, with nanoseconds. */
  time: string;
  /** Of the state after the block before. */
  appHash: string;
}

export interface QueryOptions {
  /** Left out for a chain with one tree. `/store/NAME/key` for the Cosmos SDK. */
  path?: string;
  /** By default, the highest that a header proves. */
  height?: number;
  /** The kind of tree that holds the key. By default, either `iavl` or `simple`. */
  spec?: "iavl" | "simple" | "smt";
}

export interface VerifiedValue {
  /** The state is that after this block. */
  height: number;
  /** Undefined if the key is proved absent. */
  value: Uint8Array | undefined;
}

export interface VerifiedTransaction {
  height: number;
  index: number;
  tx: Uint8Array;
  /** Zero for success. */
  code: number;
  data: Uint8Array;
  gasWanted: bigint;
  gasUsed: bigint;
}

/** Each call gives only what it has proved, or rejects with a `LightClientError`. */
export interface LightClient {
  /** Without a height, the latest. */
  header(height?: number): Promise<VerifiedHeader>;
  /** A key that is text is taken as UTF-8. */
  query(key: Uint8Array | string, options?: QueryOptions): Promise<VerifiedValue>;
  /** By its hash in hex. */
  transaction(hash: string): Promise<VerifiedTransaction>;
}

/**
 * Its `name` is `ProviderError` for no usable answer, `VerificationError` for a false one,
 * `TrustExpiredError`, `ForkError`, or else `LightClientError`.
 */
export class LightClientError extends Error {}

/** Asks nothing until its first call. Throws `LightClientError` on a bad option. */
export function createLightClient(options: LightClientOptions): LightClient;
