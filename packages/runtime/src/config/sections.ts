import type {
  Config,
  ConsensusConfig,
  EmbeddableService,
  LightConfig,
  MempoolConfig,
  P2pConfig,
  RpcConfig,
  SiteConfig,
  StateSyncConfig,
  StorageConfig,
  TxIndexConfig,
} from "./config.ts";
import {
  prometheusAddress,
  rpcTlsFiles,
  type Setting,
  type Settings,
  setting,
  tlsFiles,
} from "./setting.ts";
import * as kinds from "./values.ts";

const { address, commaListOf, duration, filePath, flag, listOf, optional } = kinds;
const { positiveDuration, wholeNumber } = kinds;

export const FORMAT_VERSION = 1;

const rpc: Settings<RpcConfig> = {
  laddr: setting("laddr", address, "Where clients reach JSON-RPC."),
  maxOpenConnections: setting("max_open_connections", wholeNumber(0)),
  maxBodyBytes: setting("max_body_bytes", wholeNumber(1)),
  maxRequestBatchSize: setting("max_request_batch_size", wholeNumber(0)),
  timeoutBroadcastTxCommitMs: setting("timeout_broadcast_tx_commit", positiveDuration),
  unsafe: setting("unsafe", flag),
  tls: rpcTlsFiles,
  corsAllowedOrigins: setting("cors_allowed_origins", listOf(kinds.text)),
  corsAllowedMethods: setting("cors_allowed_methods", listOf(kinds.text)),
  corsAllowedHeaders: setting("cors_allowed_headers", listOf(kinds.text)),
  maxCallsPerSecond: setting("max_calls_per_second", wholeNumber(0)),
  maxSubscriptionClients: setting("max_subscription_clients", wholeNumber(0)),
  maxSubscriptionsPerClient: setting("max_subscriptions_per_client", wholeNumber(0)),
  maxQueryCost: setting("max_query_cost", wholeNumber(1)),
  explorer: setting("explorer", flag),
};

const p2p: Settings<P2pConfig> = {
  laddr: setting("laddr", optional(address), 'Where peers connect. With "" the node only dials.'),
  externalAddress: setting("external_address", optional(address)),
  seeds: setting(
    "seeds",
    kinds.peerList,
    "Nodes to ask for the addresses of peers: ID@HOST:PORT, with commas between.",
  ),
  persistentPeers: setting(
    "persistent_peers",
    kinds.peerList,
    "Peers to stay connected to: ID@HOST:PORT, with commas between.",
  ),
  persistentPeersMaxDialPeriodMs: setting("persistent_peers_max_dial_period", duration),
  privatePeerIds: setting(
    "private_peer_ids",
    commaListOf(kinds.nodeId),
    "Peers that are always admitted and never revealed, such as a sentry's validator.",
  ),
  unconditionalPeerIds: setting("unconditional_peer_ids", commaListOf(kinds.nodeId)),
  maxNumInboundPeers: setting("max_num_inbound_peers", wholeNumber(0)),
  maxNumOutboundPeers: setting("max_num_outbound_peers", wholeNumber(0)),
  pex: setting("pex", flag, "Whether to exchange addresses with peers, and dial those learnt."),
  seedMode: setting("seed_mode", flag),
  addrBookFile: setting("addr_book_file", filePath),
  addrBookStrict: setting(
    "addr_book_strict",
    flag,
    "Whether to learn only public addresses. A private or local network needs false.",
  ),
  sendRate: setting("send_rate", wholeNumber(0)),
  recvRate: setting("recv_rate", wholeNumber(0)),
};

const mempool: Settings<MempoolConfig> = {
  size: setting("size", wholeNumber(1), "The most transactions that may be pending."),
  maxTxsBytes: setting("max_txs_bytes", wholeNumber(1)),
  maxTxBytes: setting("max_tx_bytes", wholeNumber(1)),
  cacheSize: setting("cache_size", wholeNumber(0)),
  recheck: setting("recheck", flag),
  broadcast: setting("broadcast", flag),
  keepInvalidTxsInCache: setting("keep-invalid-txs-in-cache", flag),
};

// Timeouts must grow from round to round, or a slow network might never decide.
const consensus: Settings<ConsensusConfig> = {
  timeoutProposeMs: setting("timeout_propose", duration, "How long to wait for a proposal."),
  timeoutProposeDeltaMs: setting("timeout_propose_delta", positiveDuration),
  timeoutPrevoteMs: setting("timeout_prevote", duration),
  timeoutPrevoteDeltaMs: setting("timeout_prevote_delta", positiveDuration),
  timeoutPrecommitMs: setting("timeout_precommit", duration),
  timeoutPrecommitDeltaMs: setting("timeout_precommit_delta", positiveDuration),
  timeoutCommitMs: setting(
    "timeout_commit",
    optional(duration),
    'A fixed wait after each block, such as "1s". With "" pending transactions set the pace.',
  ),
  timeoutStragglersMs: setting("timeout_stragglers", duration),
  silentProposerRetryMs: setting("silent_proposer_retry", duration),
  timeoutReapMs: setting("timeout_reap", positiveDuration),
  createEmptyBlocks: setting("create_empty_blocks", flag, "Whether an idle chain makes blocks."),
  createEmptyBlocksIntervalMs: setting("create_empty_blocks_interval", duration),
  blockTimeToleranceMs: setting("block_time_tolerance", positiveDuration),
  doubleSignCheckHeight: setting("double_sign_check_height", wholeNumber(0)),
  stopIfKeyUsedElsewhere: setting("stop_if_key_used_elsewhere", flag),
  unsafeForgetLockAtHeight: setting("unsafe_forget_lock_at_height", wholeNumber(0)),
};

const embeddable = kinds.oneOf<EmbeddableService>(["mempool", "evidence", "rpc-gateway"]);

const site: Settings<SiteConfig> = {
  laddr: setting("laddr", optional(address)),
  embed: setting("embed", optional(listOf(embeddable))),
  replicas: setting("replicas", listOf(address)),
  mempool: setting("mempool", optional(address)),
  evidence: setting("evidence", optional(address)),
  natsUrl: setting("nats_url", optional(kinds.url(["nats", "tls"]))),
  tls: tlsFiles,
};

const providerUrl = kinds.url(["http", "https", "tcp"]);

const light: Settings<LightConfig> = {
  laddr: setting("laddr", address),
  primary: setting("primary", optional(providerUrl)),
  witnesses: setting("witnesses", listOf(providerUrl)),
  trustHeight: setting("trust_height", optional(wholeNumber(1), 0)),
  trustHash: setting("trust_hash", optional(kinds.hash)),
  trustGenesis: setting("trust_genesis", flag),
  trustingPeriodMs: setting("trusting_period", positiveDuration),
  clockDriftMs: setting("clock_drift", duration),
  trustLevel: setting("trust_level", kinds.trustLevel),
  mode: setting("mode", kinds.oneOf(["skipping", "sequential"])),
  proofSpec: setting("proof_spec", optional(kinds.oneOf(["iavl", "simple", "smt"]))),
};

const statesync: Settings<StateSyncConfig> = {
  enable: setting("enable", flag, "Whether a new node starts from a snapshot, not from genesis."),
  trustHeight: setting(
    "trust_height",
    optional(wholeNumber(1), 0),
    "A recent header, from a source that you trust.",
  ),
  trustHash: setting("trust_hash", optional(kinds.hash), "Its hash."),
  trustPeriodMs: setting("trust_period", positiveDuration),
  rpcServers: setting("rpc_servers", commaListOf(providerUrl)),
  discoveryTimeMs: setting("discovery_time", duration),
  chunkRequestTimeoutMs: setting("chunk_request_timeout", positiveDuration),
  chunkFetchers: setting("chunk_fetchers", kinds.maybeQuoted(wholeNumber(1))),
  maxSnapshotChunks: setting("max_snapshot_chunks", wholeNumber(1)),
};

const storage: Settings<StorageConfig> = {
  retainBlocks: setting(
    "retain_blocks",
    wholeNumber(0),
    "How many of the latest blocks to keep. With 0 the application decides.",
  ),
  snapshotInterval: setting("snapshot_interval", wholeNumber(0)),
  snapshotKeepRecent: setting("snapshot_keep_recent", wholeNumber(1)),
};

const txIndex: Settings<TxIndexConfig> = {
  indexer: setting("indexer", kinds.oneOf(["kv", "null"])),
};

const instrumentation = { laddr: prometheusAddress };
const tables = {
  rpc,
  p2p,
  mempool,
  statesync,
  consensus,
  storage,
  tx_index: txIndex,
  instrumentation,
  site,
  light,
};

const topLevel: Settings<Omit<Config, keyof typeof tables | "txIndex">> = {
  moniker: setting("moniker", kinds.text, "This node's name, for people."),
  proxyApp: setting(
    "proxy_app",
    kinds.text,
    'The application: "kvstore", "noop", or an address such as "tcp://127.0.0.1:26658".',
  ),
  abci: setting("abci", kinds.oneOf(["socket", "grpc"])),
  logLevel: setting("log_level", kinds.logLevel, '"debug", "info", "warn", "error" or "silent".'),
  genesisFile: setting("genesis_file", filePath),
  nodeKeyFile: setting("node_key_file", filePath),
  privValidatorKeyFile: setting("priv_validator_key_file", filePath),
  privValidatorStateFile: setting("priv_validator_state_file", filePath),
  privValidatorLaddr: setting("priv_validator_laddr", optional(kinds.signerAddress)),
  privValidatorNewUntil: setting("priv_validator_new_until", optional(kinds.time)),
};

/** The name is the file's, and empty for the top level. */
export type Section = readonly [name: string, settings: Readonly<Record<string, Setting<unknown>>>];

export const SECTIONS: readonly Section[] = [["", topLevel], ...Object.entries(tables)];

/** The field of `Config` that holds a section. */
export function fieldOf(section: string): Exclude<keyof Config, keyof typeof topLevel> {
  return section === "tx_index" ? "txIndex" : (section as Exclude<keyof typeof tables, "tx_index">);
}

export function fieldsOf(config: Config, section: string): Readonly<Record<string, unknown>> {
  return { ...(section === "" ? config : config[fieldOf(section)]) };
}

export function fullKey(section: string, key: string): string {
  return section === "" ? key : `${section}.${key}`;
}

export const KEYS: readonly string[] = [
  "format_version",
  ...SECTIONS.flatMap(([name, settings]) =>
    Object.values(settings).flatMap(({ keys }) => keys.map((key) => fullKey(name, key))),
  ),
];
