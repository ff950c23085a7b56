// Everything that the package `quorate` exports. It is shipped as it is, so it imports nothing.

// biome-ignore lint/complexity/noUselessEmptyExport: without it, every type below is exported
export {};

type Answer<Fields> = Partial<Fields> | Promise<Partial<Fields>>;
/** For calls to which no answer at all is a good one. */
type OptionalAnswer<Fields> = Answer<Fields> | void | Promise<void>;

/**
 * An ABCI 2.0 application. A call that is left out accepts everything and keeps nothing, and a
 * field that is left out of an answer is zero or empty. Any call may return a promise.
 */
export interface Application {
  /** The last committed height and its hash. The node replays every later block. */
  info?(request: InfoRequest): Answer<Info>;
  /** May come at any time, and reads committed state. */
  query?(request: QueryRequest): Answer<QueryResult>;
  /** Any code but 0 keeps the transaction out of the mempool. `type` is 1 for a recheck. */
  checkTx?(request: { tx: Uint8Array; type: number }): Answer<TxResult>;
  /** Comes whenever `info` says height 0. */
  initChain?(request: InitChainRequest): OptionalAnswer<InitChainResult>;
  /** Without `txs`, the proposal is those offered, as far as they fit. */
  prepareProposal?(request: PrepareProposalRequest): Answer<{ txs: Uint8Array[] }>;
  processProposal?(request: Proposal): Judgement | Promise<Judgement>;
  extendVote?(request: Proposal): Answer<{ voteExtension: Uint8Array }>;
  verifyVoteExtension?(request: VoteExtension): Judgement | Promise<Judgement>;
  /** Must be deterministic, and must store nothing: after a crash, the same block comes again. */
  finalizeBlock?(request: DecidedBlock): Answer<BlockResult>;
  /** Stores the finalized block's changes. */
  commit?(): OptionalAnswer<{ retainHeight: number }>;

  listSnapshots?(): Answer<{ snapshots: Snapshot[] }>;
  /** The result is 1 to accept, 2 to abort, or 3 to 5 to reject it, its format or its sender. */
  offerSnapshot?(request: {
    snapshot: Snapshot | undefined;
    appHash: Uint8Array;
  }): Answer<{ result: 1 | 2 | 3 | 4 | 5 }>;
  loadSnapshotChunk?(request: {
    height: number;
    format: number;
    chunk: number;
  }): Answer<{ chunk: Uint8Array }>;
  /** The result is 1 to accept, 2 to abort, 3 to retry, 4 to retry the snapshot, 5 to reject it. */
  applySnapshotChunk?(request: {
    index: number;
    chunk: Uint8Array;
    sender: string;
  }): Answer<{ result: 1 | 2 | 3 | 4 | 5; refetchChunks: number[]; rejectSenders: string[] }>;
}

export declare const Verdict: { readonly ACCEPT: 1; readonly REJECT: 2 };

/**
 * Makes this process `quorate node` on a home from `quorate init`, with the application embedded.
 * The process exits when the node does: with 0 on SIGINT or SIGTERM, and with 1 on a fault.
 */
export declare function runNode(
  application: Application,
  options: { home: string },
): Promise<never>;

/** Serves the application to a Quorate or CometBFT node. Resolves once it is listening. */
export declare function serveApplication(
  application: Application,
  options?: {
    /** `tcp://HOST:PORT` or `unix://PATH`. The default is `tcp://127.0.0.1:26658`. */
    address?: string | undefined;
    /** The default is `socket`. */
    abci?: "socket" | "grpc" | undefined;
  },
): Promise<{ readonly address: string; close(): Promise<void> }>;

interface Judgement {
  status: (typeof Verdict)[keyof typeof Verdict];
}

interface InfoRequest {
  version: string;
  blockVersion: bigint;
  p2pVersion: bigint;
  abciVersion: string;
}

interface Info {
  data: string;
  version: string;
  appVersion: bigint;
  lastBlockHeight: number;
  lastBlockAppHash: Uint8Array;
}

interface QueryRequest {
  data: Uint8Array;
  path: string;
  /** Zero for the latest. */
  height: number;
  prove: boolean;
}

interface QueryResult {
  code: number;
  log: string;
  info: string;
  index: bigint;
  key: Uint8Array;
  value: Uint8Array;
  proofOps: { ops: { type: string; key: Uint8Array; data: Uint8Array }[] } | undefined;
  height: number;
  codespace: string;
}

interface TxResult {
  code: number;
  data: Uint8Array;
  log: string;
  info: string;
  gasWanted: bigint;
  gasUsed: bigint;
  events: Event[];
  codespace: string;
}

interface Event {
  type: string;
  attributes: { key: string; value: string; index: boolean }[];
}

interface InitChainRequest {
  time: Time | undefined;
  chainId: string;
  consensusParams: ConsensusParams | undefined;
  validators: ValidatorUpdate[];
  /** The genesis file's `app_state`, as it is written there. */
  appStateBytes: Uint8Array;
  initialHeight: number;
}

interface InitChainResult {
  consensusParams: Partial<ConsensusParams> | undefined;
  /** If there are any, they replace the genesis file's. */
  validators: ValidatorUpdate[];
  appHash: Uint8Array;
}

interface Block {
  txs: Uint8Array[];
  misbehavior: Misbehavior[];
  height: number;
  time: Time | undefined;
  nextValidatorsHash: Uint8Array;
  proposerAddress: Uint8Array;
}

interface PrepareProposalRequest extends Block {
  maxTxBytes: number;
  localLastCommit: Commit<ExtendedVote> | undefined;
}

interface Proposal extends Block {
  hash: Uint8Array;
  proposedLastCommit: Commit<Vote> | undefined;
}

interface DecidedBlock extends Block {
  hash: Uint8Array;
  decidedLastCommit: Commit<Vote> | undefined;
}

interface BlockResult {
  events: Event[];
  /** One for each transaction. If the field is left out, they all succeed. */
  txResults: Partial<TxResult>[];
  validatorUpdates: ValidatorUpdate[];
  consensusParamUpdates: Partial<ConsensusParams> | undefined;
  appHash: Uint8Array;
}

interface VoteExtension {
  hash: Uint8Array;
  validatorAddress: Uint8Array;
  height: number;
  voteExtension: Uint8Array;
}

interface Commit<Each> {
  round: number;
  votes: Each[];
}

interface Vote {
  validator: Validator | undefined;
  /** 1 if absent, 2 for the block, 3 for nil. */
  blockIdFlag: number;
}

interface ExtendedVote extends Vote {
  voteExtension: Uint8Array;
  extensionSignature: Uint8Array;
}

interface Validator {
  address: Uint8Array;
  power: bigint;
}

interface ValidatorUpdate {
  pubKey: { sum: { $case: "ed25519" | "secp256k1"; value: Uint8Array } | undefined } | undefined;
  /** Zero removes the validator. */
  power: bigint;
}

interface Misbehavior {
  /** 1 for a duplicate vote, 2 for an attack on a light client. */
  type: number;
  validator: Validator | undefined;
  height: number;
  time: Time | undefined;
  totalVotingPower: bigint;
}

interface Snapshot {
  height: number;
  format: number;
  chunks: number;
  hash: Uint8Array;
  metadata: Uint8Array;
}

/** A group that an update gives replaces that whole group. */
interface ConsensusParams {
  block: { maxBytes: number; maxGas: bigint } | undefined;
  evidence:
    | { maxAgeNumBlocks: bigint; maxAgeDuration: Time | undefined; maxBytes: number }
    | undefined;
  validator: { pubKeyTypes: string[] } | undefined;
  version: { app: bigint } | undefined;
  abci: { voteExtensionsEnableHeight: bigint } | undefined;
}

/** A duration, or the time since 1970. */
interface Time {
  seconds: bigint;
  nanos: number;
}
