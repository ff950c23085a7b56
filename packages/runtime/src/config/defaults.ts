import { hostname } from "node:os";
import { resolve } from "node:path";
import type {
  Config,
  ConsensusConfig,
  LightConfig,
  MempoolConfig,
  StateSyncConfig,
} from "./config.ts";

const MIB = 1024 * 1024;
/** Several times what a link of a saturated chain carries. CometBFT's 5 MB would cap it. */
const LINK_BYTES_PER_SECOND = 256_000_000;

const MEMPOOL: MempoolConfig = {
  size: 20_000,
  maxTxsBytes: 1024 * MIB,
  maxTxBytes: MIB,
  cacheSize: 100_000,
  recheck: true,
  broadcast: true,
  keepInvalidTxsInCache: false,
};

const STATE_SYNC: StateSyncConfig = {
  enable: false,
  trustHeight: undefined,
  trustHash: undefined,
  trustPeriodMs: 168 * 3_600_000,
  rpcServers: [],
  discoveryTimeMs: 15_000,
  chunkRequestTimeoutMs: 10_000,
  chunkFetchers: 4,
  maxSnapshotChunks: 100_000,
};

const CONSENSUS: ConsensusConfig = {
  timeoutProposeMs: 3000,
  timeoutProposeDeltaMs: 500,
  timeoutPrevoteMs: 1000,
  timeoutPrevoteDeltaMs: 500,
  timeoutPrecommitMs: 1000,
  timeoutPrecommitDeltaMs: 500,
  timeoutCommitMs: undefined,
  timeoutStragglersMs: 10,
  silentProposerRetryMs: 60_000,
  timeoutReapMs: 1000,
  createEmptyBlocks: true,
  createEmptyBlocksIntervalMs: 0,
  blockTimeToleranceMs: 60_000,
  doubleSignCheckHeight: 0,
  stopIfKeyUsedElsewhere: false,
  unsafeForgetLockAtHeight: 0,
};

const LIGHT: LightConfig = {
  laddr: { host: "127.0.0.1", port: 8888 },
  primary: undefined,
  witnesses: [],
  trustHeight: undefined,
  trustHash: undefined,
  trustGenesis: false,
  trustingPeriodMs: 336 * 3_600_000,
  clockDriftMs: 10_000,
  trustLevel: { numerator: 1n, denominator: 3n },
  mode: "skipping",
  proofSpec: undefined,
};

/** What an empty `config.toml` in this home means. */
export function defaultConfig(home: string): Config {
  return {
    moniker: hostname(),
    proxyApp: "kvstore",
    abci: "socket",
    logLevel: "info",
    genesisFile: resolve(home, "config/genesis.json"),
    nodeKeyFile: resolve(home, "config/node_key.json"),
    privValidatorKeyFile: resolve(home, "config/priv_validator_key.json"),
    privValidatorStateFile: resolve(home, "data/priv_validator_state.json"),
    privValidatorLaddr: undefined,
    privValidatorNewUntil: undefined,
    rpc: {
      laddr: { host: "127.0.0.1", port: 26657 },
      // Room for every subscriber, and a thousand callers.
      maxOpenConnections: 3000,
      maxBodyBytes: 4 * MIB,
      maxRequestBatchSize: 1000,
      timeoutBroadcastTxCommitMs: 10_000,
      unsafe: false,
      tls: undefined,
      corsAllowedOrigins: [],
      corsAllowedMethods: ["HEAD", "GET", "POST"],
      corsAllowedHeaders: ["Origin", "Accept", "Content-Type", "X-Requested-With", "X-Server-Time"],
      maxCallsPerSecond: 1000,
      maxSubscriptionClients: 2000,
      maxSubscriptionsPerClient: 20,
      maxQueryCost: 2_000_000,
      explorer: true,
    },
    p2p: {
      laddr: { host: "0.0.0.0", port: 26656 },
      externalAddress: undefined,
      seeds: [],
      persistentPeers: [],
      persistentPeersMaxDialPeriodMs: 0,
      privatePeerIds: [],
      unconditionalPeerIds: [],
      maxNumInboundPeers: 40,
      maxNumOutboundPeers: 10,
      pex: true,
      seedMode: false,
      addrBookFile: resolve(home, "config/addrbook.json"),
      addrBookStrict: true,
      sendRate: LINK_BYTES_PER_SECOND,
      recvRate: LINK_BYTES_PER_SECOND,
    },
    mempool: MEMPOOL,
    statesync: STATE_SYNC,
    consensus: CONSENSUS,
    storage: { retainBlocks: 0, snapshotInterval: 1000, snapshotKeepRecent: 2 },
    txIndex: { indexer: "kv" },
    instrumentation: { laddr: undefined },
    site: {
      laddr: undefined,
      embed: undefined,
      replicas: [],
      mempool: undefined,
      evidence: undefined,
      natsUrl: undefined,
      tls: undefined,
    },
    light: LIGHT,
  };
}
