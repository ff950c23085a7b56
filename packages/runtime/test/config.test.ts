import { readFileSync } from "node:fs";
import { join } from "node:path";
import { conformancePath, hasConformanceData, tempDir } from "@quorate/testkit";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { KEYS } from "../src/config/sections.ts";
import { defaultConfig, loadConfig, renderConfig, UserError } from "../src/index.ts";
import { homeWith } from "./home.ts";

const ID = "ab".repeat(20);
const at = (port, host = "127.0.0.1") => ({ host, port });

/** Sets every key, each to a value that is not its default and is no other key's. */
const EVERY_KEY = `
format_version = 1
moniker = "zoë"
proxy_app = "noop"
abci = "grpc"
log_level = "debug"
genesis_file = "/etc/genesis.json"
node_key_file = "keys/node.json"
priv_validator_new_until = "1970-01-01T01:00:01+01:00"
priv_validator_key_file = "../key.json"
priv_validator_state_file = "state.json"
priv_validator_laddr = "tcp://${ID.toUpperCase()}@127.0.0.1:99"
rpc.unsafe = true
rpc.tls_cert_file = "rpc.crt"
rpc.tls_key_file = "/etc/rpc.key"
rpc.cors_allowed_origins = ["https://a"]
rpc.cors_allowed_methods = ["GET"]
rpc.cors_allowed_headers = ["A"]
rpc.max_calls_per_second = 21
rpc.max_subscription_clients = 22
rpc.max_subscriptions_per_client = 23
rpc.max_query_cost = 24
rpc.explorer = false
rpc.laddr = "tcp://127.0.0.1:1"
rpc.max_open_connections = 2
rpc.max_body_bytes = 3
rpc.max_request_batch_size = 0
rpc.timeout_broadcast_tx_commit = "4s"
mempool = { size = 8, max_txs_bytes = 9, max_tx_bytes = 10, cache_size = 11, recheck = false, broadcast = false, keep-invalid-txs-in-cache = true }
instrumentation = { prometheus = true, prometheus_listen_addr = "127.0.0.1:12" }
[p2p]
laddr = ""
external_address = "example.com:33"
seeds = "${ID}@b:34"
persistent_peers = "tcp://${ID.toUpperCase()}@a:5, ${ID}@[::1]:6,"
persistent_peers_max_dial_period = "35ms"
private_peer_ids = "${ID}"
unconditional_peer_ids = "${"cd".repeat(20)}"
max_num_inbound_peers = 7
max_num_outbound_peers = 36
pex = false
seed_mode = true
addr_book_file = "book.json"
addr_book_strict = false
send_rate = 37
recv_rate = 38
[statesync]
enable = true
trust_height = 7
trust_hash = "${"cd".repeat(32)}"
trust_period = "1h"
rpc_servers = "http://a:1,http://b:2"
discovery_time = "2s"
chunk_request_timeout = "3s"
chunk_fetchers = "9"
max_snapshot_chunks = 10
[tx_index]
indexer = "null"
[storage]
retain_blocks = 11
snapshot_interval = 12
snapshot_keep_recent = 13
[consensus]
timeout_propose = "13ms"
timeout_propose_delta = "14ms"
timeout_prevote = "15ms"
timeout_prevote_delta = "16ms"
timeout_precommit = "17ms"
timeout_precommit_delta = "18ms"
timeout_commit = "0s"
timeout_stragglers = "500us"
silent_proposer_retry = "2m"
timeout_reap = "19ms"
create_empty_blocks = false
create_empty_blocks_interval = "1m30s"
block_time_tolerance = "20ms"
double_sign_check_height = 3
stop_if_key_used_elsewhere = true
unsafe_forget_lock_at_height = 4
[site]
laddr = "127.0.0.1:21"
embed = []
replicas = ["127.0.0.1:22", "127.0.0.1:23"]
mempool = "127.0.0.1:24"
evidence = "127.0.0.1:25"
nats_url = "nats://127.0.0.1:26"
tls_ca_file = "ca.pem"
tls_cert_file = "cert.pem"
tls_key_file = "key.pem"
[light]
laddr = "127.0.0.1:27"
primary = "http://127.0.0.1:28"
witnesses = ["http://127.0.0.1:29/a,b"]
trust_height = 30
trust_hash = "${"0f".repeat(32)}"
trusting_period = "31ms"
clock_drift = "32ms"
trust_level = "2/3"
mode = "sequential"
proof_spec = "smt"
trust_genesis = true
`;

test("an empty file means the defaults", () => {
  const home = homeWith("");
  expect(loadConfig(home)).toStrictEqual(defaultConfig(home));
});

test("every key reaches its field", () => {
  const home = homeWith(EVERY_KEY);
  expect(loadConfig(home)).toStrictEqual({
    moniker: "zoë",
    proxyApp: "noop",
    abci: "grpc",
    logLevel: "debug",
    genesisFile: "/etc/genesis.json",
    nodeKeyFile: join(home, "keys/node.json"),
    privValidatorNewUntil: 1_000_000_000n,
    privValidatorKeyFile: join(home, "../key.json"),
    privValidatorStateFile: join(home, "state.json"),
    privValidatorLaddr: { id: ID, ...at(99) },
    txIndex: { indexer: "null" },
    rpc: {
      unsafe: true,
      tls: { cert: join(home, "config/rpc.crt"), key: "/etc/rpc.key" },
      corsAllowedOrigins: ["https://a"],
      corsAllowedMethods: ["GET"],
      corsAllowedHeaders: ["A"],
      maxCallsPerSecond: 21,
      maxSubscriptionClients: 22,
      maxSubscriptionsPerClient: 23,
      maxQueryCost: 24,
      explorer: false,
      laddr: at(1),
      maxOpenConnections: 2,
      maxBodyBytes: 3,
      maxRequestBatchSize: 0,
      timeoutBroadcastTxCommitMs: 4000,
    },
    p2p: {
      laddr: undefined,
      persistentPeers: [
        { id: ID, ...at(5, "a") },
        { id: ID, ...at(6, "::1") },
      ],
      privatePeerIds: [ID],
      maxNumInboundPeers: 7,
      externalAddress: at(33, "example.com"),
      seeds: [{ id: ID, ...at(34, "b") }],
      persistentPeersMaxDialPeriodMs: 35,
      unconditionalPeerIds: ["cd".repeat(20)],
      maxNumOutboundPeers: 36,
      pex: false,
      seedMode: true,
      addrBookFile: join(home, "book.json"),
      addrBookStrict: false,
      sendRate: 37,
      recvRate: 38,
    },
    mempool: {
      size: 8,
      maxTxsBytes: 9,
      maxTxBytes: 10,
      cacheSize: 11,
      recheck: false,
      broadcast: false,
      keepInvalidTxsInCache: true,
    },
    instrumentation: { laddr: at(12) },
    statesync: {
      enable: true,
      trustHeight: 7,
      trustHash: new Uint8Array(32).fill(0xcd),
      trustPeriodMs: 3_600_000,
      rpcServers: ["http://a:1", "http://b:2"],
      discoveryTimeMs: 2000,
      chunkRequestTimeoutMs: 3000,
      chunkFetchers: 9,
      maxSnapshotChunks: 10,
    },
    storage: { retainBlocks: 11, snapshotInterval: 12, snapshotKeepRecent: 13 },
    consensus: {
      timeoutProposeMs: 13,
      timeoutProposeDeltaMs: 14,
      timeoutPrevoteMs: 15,
      timeoutPrevoteDeltaMs: 16,
      timeoutPrecommitMs: 17,
      timeoutPrecommitDeltaMs: 18,
      timeoutCommitMs: 0,
      timeoutStragglersMs: 0.5,
      silentProposerRetryMs: 120_000,
      timeoutReapMs: 19,
      doubleSignCheckHeight: 3,
      stopIfKeyUsedElsewhere: true,
      unsafeForgetLockAtHeight: 4,
      createEmptyBlocks: false,
      createEmptyBlocksIntervalMs: 90_000,
      blockTimeToleranceMs: 20,
    },
    site: {
      laddr: at(21),
      embed: [],
      replicas: [at(22), at(23)],
      mempool: at(24),
      evidence: at(25),
      natsUrl: "nats://127.0.0.1:26",
      tls: { ca: join(home, "ca.pem"), cert: join(home, "cert.pem"), key: join(home, "key.pem") },
    },
    light: {
      laddr: at(27),
      primary: "http://127.0.0.1:28",
      witnesses: ["http://127.0.0.1:29/a,b"],
      trustHeight: 30,
      trustHash: new Uint8Array(32).fill(15),
      trustingPeriodMs: 31,
      clockDriftMs: 32,
      trustLevel: { numerator: 2n, denominator: 3n },
      mode: "sequential",
      proofSpec: "smt",
      trustGenesis: true,
    },
  });
});

describe("a rendered config", () => {
  test.each([
    ["defaults", ""],
    ["every key", EVERY_KEY],
  ])("of %s loads as it was", (_, toml) => {
    const home = homeWith(toml);
    const config = loadConfig(home);
    const rendered = renderConfig(config, home);
    expect(loadConfig(homeWith(rendered, home))).toStrictEqual(config);
    expect(rendered).not.toContain(home);
  });

  test("keeps any text as text", () => {
    const home = tempDir();
    const unit = fc.oneof(fc.constantFrom(...'"\\\n\r\t\x7f\0#[='), fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(fc.string({ unit }), (moniker) => {
        const config = { ...defaultConfig(home), moniker };
        expect(loadConfig(homeWith(renderConfig(config, home), home))).toEqual(config);
      }),
    );
  });
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("a %s file with a byte-order mark and CRLF means the same", (_, encode) => {
  const home = homeWith(EVERY_KEY);
  const plain = loadConfig(home);
  expect(loadConfig(homeWith(encode(`\ufeff${EVERY_KEY.replaceAll("\n", "\r\n")}`), home))).toEqual(
    plain,
  );
});

test.each([
  ["none", "silent"],
  ["p2p:debug,*:error", "error"],
  ["consensus:debug", "info"],
])("CometBFT's log level %s means %s", (given, level) => {
  expect(loadConfig(homeWith(`log_level = "${given}"`)).logLevel).toBe(level);
});

test.each([
  [
    "format_version = 2\nnew_key = 1",
    "format_version: the file has version 2, but this release reads only up to version 1",
  ],
  ['moniker = "a"\nproxy_app = noop', "line 2, column 13: "],
  [Buffer.from('moniker = "zoë"', "latin1"), "line 1: expected text saved as UTF-8"],
  ["moniker = 5", "moniker: expected text, in quotes, got 5"],
  ['log_level = "loud"', 'log_level: expected one of "debug"'],
  ['genesis_file = ""', "genesis_file: expected the path of a file"],
  ['monikr = "a"', "monikr: unknown key; did you mean moniker?"],
  [
    '[consenus]\ntimeout_commit = "1s"',
    "consenus.timeout_commit: unknown key; did you mean consensus.timeout_commit?",
  ],
  [
    '[light]\npersistent_peers = ""',
    "light.persistent_peers: unknown key; did you mean p2p.persistent_peers?",
  ],
  ["nothing_like_it = 1", "nothing_like_it: unknown key; docs/configuration.md"],
  ["__proto__.x = 1", "__proto__.x: unknown key"],
  ["rpc = 1", "rpc: unknown key"],
  ['priv_validator_laddr = "tcp://ab@127.0.0.1:1"', 'priv_validator_laddr: expected "tcp://HOST'],
  ['rpc.tls_cert_file = "cert.pem"', "rpc.tls_key_file: expected a path"],
  ["filter_peers = true", "filter_peers: expected false"],
  ['rpc.laddr = "127.0.0.1"', "rpc.laddr: expected an address"],
  ["rpc.laddr.port = 1", "rpc.laddr: expected an address"],
  ['p2p.persistent_peers = "host:26656"', "p2p.persistent_peers: expected ID@HOST:PORT"],
  ['p2p.private_peer_ids = "abc"', "p2p.private_peer_ids: expected a node id"],
  ["mempool.size = 0", "mempool.size: expected a whole number of at least 1"],
  ["mempool.size = 1.5", "mempool.size: expected a whole number"],
  ["mempool.size = 9007199254740993", "mempool.size: expected a whole number"],
  ['mempool.recheck = "no"', "mempool.recheck: expected true or false"],
  ["consensus.timeout_commit = 1000", "consensus.timeout_commit: expected a duration"],
  ...["propose", "prevote", "precommit"].map((step) => [
    `consensus.timeout_${step}_delta = "0s"`,
    `consensus.timeout_${step}_delta: expected a duration above zero`,
  ]),
  ['site.embed = ["gateway"]', 'site.embed: expected one of "mempool", "evidence", "rpc-gateway"'],
  ['site.tls_ca_file = "ca.pem"', "site.tls_cert_file: expected a path"],
  [
    'site.nats_url = "http://me:secret@a"',
    'site.nats_url: expected a URL that starts with nats:// or tls://, got "http://***@a"',
  ],
  ['light.trust_hash = "AB"', "light.trust_hash: expected a hash of 64 hex digits"],
  ...["1/4", "4/3", "0/0", "1/0", "0.5"].map((level) => [
    `light.trust_level = "${level}"`,
    "light.trust_level: expected a fraction",
  ]),
])("%s is refused", (toml, fault) => {
  const home = homeWith(toml);
  expect(() => loadConfig(home)).toThrow(UserError);
  expect(() => loadConfig(home)).toThrow(`${join(home, "config/config.toml")}: ${fault}`);
});

test("a home without the file says how to make one", () => {
  expect(() => loadConfig(tempDir())).toThrow(/config.toml: no such file.*quorate init/);
});

test.skipIf(!hasConformanceData).each([
  ["cometbft-v0.38", "anonymous", 1000, 0],
  ["tendermint-rs", "technodrome", 5000, 2],
])(
  "the sample of %s loads, and its unused keys are reported once",
  (folder, moniker, commitMs, peers) => {
    const onUnusedKeys = vi.fn();
    const home = homeWith(readFileSync(conformancePath("config", folder, "config.toml")));
    const config = loadConfig(home, onUnusedKeys);
    expect(config).toMatchObject({
      moniker,
      mempool: { size: 5000 },
      consensus: { timeoutCommitMs: commitMs },
    });
    expect(config.p2p.persistentPeers).toHaveLength(peers);
    expect(onUnusedKeys.mock.calls).toEqual([
      [expect.arrayContaining(["db_backend", "p2p.dial_timeout"])],
    ]);
  },
);

test("the manual lists every key, with its real default", () => {
  const manual = readFileSync(join(import.meta.dirname, "../../../docs/configuration.md"), "utf8");
  const table = manual.slice(manual.indexOf("## Keys"), manual.indexOf("## A CometBFT"));
  const rows = [...table.matchAll(/^\| `([^`]+)` \| (?:`([^`]+)`)?/gm)];
  expect(rows.map(([, key]) => key).sort()).toEqual(KEYS.toSorted());
  const defaults = rows.filter(([, , value]) => value).map(([, key, value]) => `${key} = ${value}`);
  const home = homeWith(defaults.join("\n"));
  expect(loadConfig(home)).toEqual(defaultConfig(home));
});
