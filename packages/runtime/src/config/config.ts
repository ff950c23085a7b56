export interface HostPort {
  readonly host: string;
  readonly port: number;
}

/** Written `ID@HOST:PORT`. The id is the hex address of the node's key, in lower case. */
export interface PeerAddress extends HostPort {
  readonly id: string;
}

/** Where a remote signer dials in: a Unix socket, or TCP, where an id admits only that signer. */
export type SignerAddress =
  | { readonly path: string }
  | (HostPort & { readonly id: string | undefined });

export type EmbeddableService = "mempool" | "evidence" | "rpc-gateway";

/** `config/config.toml`, checked and with defaults filled in. File paths are absolute. */
export interface Config {
  readonly moniker: string;
  /** The name of a built-in application, or the address of an external one. */
  readonly proxyApp: string;
  /** How an external application is reached. */
  readonly abci: "socket" | "grpc";
  readonly logLevel: "debug" | "info" | "warn" | "error" | "silent";
  readonly genesisFile: string;
  readonly nodeKeyFile: string;
  readonly privValidatorKeyFile: string;
  readonly privValidatorStateFile: string;
  /** Undefined for a validator that signs with its key file. */
  readonly privValidatorLaddr: SignerAddress | undefined;
  /** Until this time, a missing signing record is made blank. */
  readonly privValidatorNewUntil: bigint | undefined;
  readonly rpc: RpcConfig;
  readonly p2p: P2pConfig;
  readonly mempool: MempoolConfig;
  readonly statesync: StateSyncConfig;
  readonly consensus: ConsensusConfig;
  readonly storage: StorageConfig;
  readonly txIndex: TxIndexConfig;
  readonly instrumentation: InstrumentationConfig;
  readonly site: SiteConfig;
  readonly light: LightConfig;
}

export interface RpcConfig {
  readonly laddr: HostPort;
  readonly maxOpenConnections: number;
  readonly maxBodyBytes: number;
  /** Zero for no limit. */
  readonly maxRequestBatchSize: number;
  readonly timeoutBroadcastTxCommitMs: number;
  readonly unsafe: boolean;
  /** The paths of two PEM files. */
  readonly tls: { readonly cert: string; readonly key: string } | undefined;
  readonly corsAllowedOrigins: readonly string[];
  readonly corsAllowedMethods: readonly string[];
  readonly corsAllowedHeaders: readonly string[];
  readonly maxCallsPerSecond: number;
  readonly maxSubscriptionClients: number;
  readonly maxSubscriptionsPerClient: number;
  readonly maxQueryCost: number;
  readonly explorer: boolean;
}

export interface P2pConfig {
  /** Undefined for a node that dials its persistent peers, and does nothing else. */
  readonly laddr: HostPort | undefined;
  /** Where others are told to dial this node, if that is not `laddr`. */
  readonly externalAddress: HostPort | undefined;
  /** Asked for addresses while the node is short of peers. */
  readonly seeds: readonly PeerAddress[];
  readonly persistentPeers: readonly PeerAddress[];
  /** The longest pause between dials of a persistent peer. Zero for the usual one. */
  readonly persistentPeersMaxDialPeriodMs: number;
  /** Never revealed to anyone, and always admitted. */
  readonly privatePeerIds: readonly string[];
  /** Linked whatever the two limits below. */
  readonly unconditionalPeerIds: readonly string[];
  readonly maxNumInboundPeers: number;
  readonly maxNumOutboundPeers: number;
  /** Whether the node exchanges addresses, and dials those that it learns. */
  readonly pex: boolean;
  readonly seedMode: boolean;
  readonly addrBookFile: string;
  /** Whether only public addresses are learnt. */
  readonly addrBookStrict: boolean;
  /** In bytes a second on each link. Zero for no limit. */
  readonly sendRate: number;
  readonly recvRate: number;
}

export interface MempoolConfig {
  readonly size: number;
  readonly maxTxsBytes: number;
  readonly maxTxBytes: number;
  readonly cacheSize: number;
  readonly recheck: boolean;
  readonly broadcast: boolean;
  readonly keepInvalidTxsInCache: boolean;
}

export interface StateSyncConfig {
  /** Whether a node without blocks starts from a snapshot. It then needs a trusted header. */
  readonly enable: boolean;
  readonly trustHeight: number | undefined;
  readonly trustHash: Uint8Array | undefined;
  readonly trustPeriodMs: number;
  /** Sources of headers besides the peers. */
  readonly rpcServers: readonly string[];
  /** How long to wait for a second peer with snapshots, and between reports of finding none. */
  readonly discoveryTimeMs: number;
  readonly chunkRequestTimeoutMs: number;
  readonly chunkFetchers: number;
  readonly maxSnapshotChunks: number;
}

export interface StorageConfig {
  /** How many of the latest blocks to keep. Zero leaves that to the application. */
  readonly retainBlocks: number;
  /** The heights between a built-in application's snapshots. Zero for none. */
  readonly snapshotInterval: number;
  readonly snapshotKeepRecent: number;
}

export interface ConsensusConfig {
  readonly timeoutProposeMs: number;
  readonly timeoutProposeDeltaMs: number;
  readonly timeoutPrevoteMs: number;
  readonly timeoutPrevoteDeltaMs: number;
  readonly timeoutPrecommitMs: number;
  readonly timeoutPrecommitDeltaMs: number;
  /** When set, every height waits this long after the last, however much is pending. */
  readonly timeoutCommitMs: number | undefined;
  /** How long a busy chain waits for the last precommits of a decided height. */
  readonly timeoutStragglersMs: number;
  /** How often a silent proposer is waited for in full. Zero for every turn. */
  readonly silentProposerRetryMs: number;
  /** How long a proposer waits for the mempool before it proposes an empty block. */
  readonly timeoutReapMs: number;
  readonly createEmptyBlocks: boolean;
  /** The time between an idle chain's blocks. Zero: a second, or an hour without empty blocks. */
  readonly createEmptyBlocksIntervalMs: number;
  /** A block dated further ahead than this gets a nil prevote. */
  readonly blockTimeToleranceMs: number;
  /** A validator refuses to start voting if its key signed one of this many latest blocks. */
  readonly doubleSignCheckHeight: number;
  readonly stopIfKeyUsedElsewhere: boolean;
  /** The height at which a lock whose block is unknown is dropped. Zero for none. */
  readonly unsafeForgetLockAtHeight: number;
}

export interface TxIndexConfig {
  readonly indexer: "kv" | "null";
}

export interface InstrumentationConfig {
  /** Serves `/health`, `/ready` and `/metrics`. Undefined for none. */
  readonly laddr: HostPort | undefined;
}

/** How this process finds the other services of its site. */
export interface SiteConfig {
  /** Where this process serves its services to the rest of the site. Undefined for nowhere. */
  readonly laddr: HostPort | undefined;
  /** The services that `quorate node` or `quorate sentry` runs beside its replica. */
  readonly embed: readonly EmbeddableService[] | undefined;
  /** Replicas that serve reads, tried in order. */
  readonly replicas: readonly HostPort[];
  readonly mempool: HostPort | undefined;
  readonly evidence: HostPort | undefined;
  /** Undefined for a bus that stays inside the process. */
  readonly natsUrl: string | undefined;
  /** Paths of PEM files. Required to listen on anything but loopback. */
  readonly tls: { readonly ca: string; readonly cert: string; readonly key: string } | undefined;
}

export interface LightConfig {
  readonly laddr: HostPort;
  readonly primary: string | undefined;
  readonly witnesses: readonly string[];
  /** Both are needed until the trusted store holds a header. */
  readonly trustHeight: number | undefined;
  readonly trustHash: Uint8Array | undefined;
  /** Without those two, trust begins with the validators in the genesis file. */
  readonly trustGenesis: boolean;
  readonly trustingPeriodMs: number;
  readonly clockDriftMs: number;
  readonly trustLevel: { readonly numerator: bigint; readonly denominator: bigint };
  readonly mode: "skipping" | "sequential";
  /** The kind of tree that holds the application's keys. Undefined for either of the first two. */
  readonly proofSpec: "iavl" | "simple" | "smt" | undefined;
}
