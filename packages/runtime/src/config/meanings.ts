/** What each key means, in Markdown. `pnpm references` puts these into docs/configuration.md. */
export const MEANINGS: Readonly<Record<string, string>> = {
  format_version: "The version of this file's format. A newer one is refused.",
  moniker: "This node's name, for people.",
  proxy_app:
    "A [built-in application](built-in-applications.md), or the address of an [external one](applications.md#external-applications): `tcp://HOST:PORT` or `unix://PATH`.",
  abci: 'The protocol of an external application: `"socket"` or `"grpc"`.',
  log_level: "`debug`, `info`, `warn`, `error` or `silent`. Logs are JSON lines on standard error.",
  genesis_file: "The chain's first state.",
  node_key_file: "The key that identifies this node to its peers.",
  priv_validator_key_file: "The key that signs votes and proposals.",
  priv_validator_state_file: "What that key signed last.",
  priv_validator_laddr:
    "Where a [remote signer](remote-signers.md) dials in, to sign in place of the key file.",
  priv_validator_new_until:
    'A time, such as `"2030-01-31T12:00:00Z"`. Until then a missing signing record is made blank. Set it only for a key that has never signed.',

  "rpc.laddr": "Where the gateway listens.",
  "rpc.max_open_connections": "The most clients at once; 0 for no limit.",
  "rpc.max_body_bytes": "The largest request.",
  "rpc.max_request_batch_size": "The most calls in one batch; 0 for no limit.",
  "rpc.timeout_broadcast_tx_commit": "How long `broadcast_tx_commit` waits for the block.",
  "rpc.unsafe": "Serve the routes that change the node, to anyone who can reach it.",
  "rpc.tls_cert_file":
    "The gateway's certificate chain, as PEM. With it, the gateway speaks only TLS. A relative path starts in the `config` folder.",
  "rpc.tls_key_file": "Its private key.",
  "rpc.cors_allowed_origins":
    'The web origins that may call, such as `"https://*.example.com"`; `"*"` for all.',
  "rpc.cors_allowed_methods": "The methods that they may use.",
  "rpc.cors_allowed_headers": "The headers that they may send.",
  "rpc.max_calls_per_second": "For each client address other than loopback; 0 for no limit.",
  "rpc.max_subscription_clients": "The most connections with subscriptions.",
  "rpc.max_subscriptions_per_client": "The most subscriptions on one connection.",
  "rpc.max_query_cost": "The most index entries that one search may read.",
  "rpc.explorer": "Serve the explorer.",
  "tx_index.indexer": '`"null"` indexes no transactions or events.',

  "p2p.laddr":
    'Where peers connect. With `""` the node dials its persistent peers and nothing else.',
  "p2p.external_address": "Where others are told to dial this node, if that is not `p2p.laddr`.",
  "p2p.seeds": "A list of `ID@HOST:PORT` to ask for addresses.",
  "p2p.persistent_peers": "A list of `ID@HOST:PORT` to stay connected to.",
  "p2p.persistent_peers_max_dial_period":
    "The longest pause between dials of one of them. Zero means 3 seconds.",
  "p2p.private_peer_ids": "A list of node ids that are always admitted and never revealed.",
  "p2p.unconditional_peer_ids": "A list of node ids that are linked whatever the next two limits.",
  "p2p.max_num_inbound_peers": "The most peers that may dial in.",
  "p2p.max_num_outbound_peers": "How many peers to dial, besides the persistent ones.",
  "p2p.pex": "Exchange addresses, and dial those learnt. With `false`, seeds are not used either.",
  "p2p.seed_mode": "Crawl the network, and give callers addresses in place of a link.",
  "p2p.addr_book_file": "Where addresses and bans are kept.",
  "p2p.addr_book_strict": "Learn only public addresses. A private or local network needs `false`.",
  "p2p.send_rate": "The most bytes a second to each peer; 0 for no limit.",
  "p2p.recv_rate": "The most bytes a second from each peer; 0 for no limit.",

  "mempool.size": "The most pending transactions.",
  "mempool.max_txs_bytes": "The most bytes of pending transactions.",
  "mempool.max_tx_bytes": "The largest transaction.",
  "mempool.cache_size": "How many recent transactions are remembered, to refuse duplicates.",
  "mempool.recheck": "Check pending transactions again after each block.",
  "mempool.broadcast": "Pass accepted transactions on to other sites.",
  "mempool.keep-invalid-txs-in-cache":
    "Treat a refused transaction as a duplicate when it comes again.",

  "consensus.timeout_propose": "The wait for a proposal.",
  "consensus.timeout_propose_delta": "Its growth per round.",
  "consensus.timeout_prevote": "The wait for more prevotes, once over 2/3 are in but disagree.",
  "consensus.timeout_prevote_delta": "Its growth per round.",
  "consensus.timeout_precommit": "The same wait for precommits.",
  "consensus.timeout_precommit_delta": "Its growth per round.",
  "consensus.timeout_commit":
    "A fixed wait after every block. Unset, pending transactions start the next height.",
  "consensus.timeout_stragglers":
    "How long a busy chain waits for the last precommits of a decided height.",
  "consensus.silent_proposer_retry":
    'How often a [silent proposer](architecture.md#silent-proposers) is waited for in full. Give all validators the same value. `"0s"` waits in every turn.',
  "consensus.timeout_reap":
    "How long a proposer waits for the mempool before it proposes an empty block. While answers take over a quarter of this, it asks for smaller blocks.",
  "consensus.create_empty_blocks": "Whether an idle chain makes blocks at its usual pace.",
  "consensus.create_empty_blocks_interval":
    "The time between an idle chain's blocks. Zero means a second, or an hour with empty blocks off.",
  "consensus.block_time_tolerance":
    "A block dated further ahead of this node's clock gets a nil prevote.",
  "consensus.double_sign_check_height":
    "Before its first vote after a start, a validator looks for its key's signature in this many latest blocks, and stops if it finds one.",
  "consensus.stop_if_key_used_elsewhere":
    "Stop at any block that this validator's key signed above the height of its signing record. Leave it off where several nodes share a signer.",
  "consensus.unsafe_forget_lock_at_height":
    "The way out when a third of the power has lost its write-ahead logs in one height. Read [Safety](safety.md#when-data-is-lost) first.",

  "statesync.enable": "Start a node that has no blocks from a snapshot.",
  "statesync.trust_height": "The height of a recent header that you trust.",
  "statesync.trust_hash": "That header's hash, in hex.",
  "statesync.trust_period":
    "How long a header stays trusted. Keep it well under the chain's unbonding period.",
  "statesync.rpc_servers": "A list of JSON-RPC URLs that serve headers, besides the peers.",
  "statesync.discovery_time": "How long to wait for a second peer with snapshots.",
  "statesync.chunk_request_timeout":
    "How long a peer may be silent while it owes a chunk or a header.",
  "statesync.chunk_fetchers": "How many chunks are fetched at once.",
  "statesync.max_snapshot_chunks": "A snapshot of more chunks is passed over.",
  "storage.retain_blocks":
    "Keep this many of the latest blocks, and any that the application asks for. With 0 the application alone decides.",
  "storage.snapshot_interval":
    "The heights between a built-in application's snapshots; 0 for none.",
  "storage.snapshot_keep_recent": "How many of them are kept.",

  "instrumentation.prometheus": "Serve `/health`, `/ready` and `/metrics`.",
  "instrumentation.prometheus_listen_addr": "Where. These routes ask for no credentials.",

  "site.laddr": "Where this process serves the rest of its site.",
  "site.embed":
    "A list of services to run beside the replica: `mempool`, `evidence`, `rpc-gateway`. Unset, the command chooses.",
  "site.replicas": "Addresses of the replicas that serve reads, tried in order.",
  "site.mempool": "The mempool service's address.",
  "site.evidence": "The evidence service's address, for replicas and gateways.",
  "site.nats_url":
    "The site's NATS server, as `nats://…` or `tls://…`. Unset, announcements stay in the process.",
  "site.tls_ca_file":
    "The site's certificate authority, as PEM. The three TLS files go together, and are needed to listen beyond loopback.",
  "site.tls_cert_file": "This process's certificate.",
  "site.tls_key_file": "Its private key.",

  "light.laddr": "Where verified answers are served.",
  "light.primary": "The JSON-RPC URL that headers come from.",
  "light.witnesses": "JSON-RPC URLs to compare them with.",
  "light.trust_height":
    "The height of a header that you trust. Needed until the trusted store holds one.",
  "light.trust_hash": "That header's hash, in hex.",
  "light.trust_genesis":
    "Without those two, trust the first block if the validators in `genesis_file` signed it. That works for one trusting period from the genesis time.",
  "light.trusting_period":
    "How long a header stays trusted. Keep it well under the chain's unbonding period.",
  "light.clock_drift": "How far ahead of this clock a header may be dated.",
  "light.trust_level": "The share of trusted power that must sign to skip ahead, from 1/3 to 1.",
  "light.mode": 'With `"sequential"`, every header on the way is verified.',
  "light.proof_spec":
    'The [kind of tree](light-proxy.md#queries) that holds the application\'s keys: `"iavl"`, `"simple"` or `"smt"`. Empty allows the first two.',
};
