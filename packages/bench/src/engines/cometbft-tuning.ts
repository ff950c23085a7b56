import type { Home, Settings } from "./home.ts";

export interface Tuning {
  readonly settings: Settings;
  readonly env: Readonly<Record<string, string>>;
}

/** Quorate's default. CometBFT's 10 would refuse the batches that both engines are sent. */
export const MAX_BATCH = 1000;

const ADMITS_THE_LOAD: Settings = {
  "rpc.max_request_batch_size": MAX_BATCH,
  "rpc.max_body_bytes": 4 * 1024 * 1024,
  // Each open `broadcast_tx_commit` is a subscriber.
  "rpc.max_subscription_clients": 1000,
};

export function changed(tuning: Tuning, settings: Settings): Tuning {
  return { ...tuning, settings: { ...tuning.settings, ...settings } };
}

export const DEFAULTS: Tuning = { settings: ADMITS_THE_LOAD, env: {} };

/**
 * The most throughput found. Every sync to disk, the signature checks, the index and the stored
 * results stay. One thread for each node, and smaller blocks, gained nothing.
 */
export const TUNED: Tuning = {
  settings: {
    ...ADMITS_THE_LOAD,
    log_level: "error",
    // Consensus goes on while the indexer works, as Quorate's does.
    event_bus_buffer_capacity: 10_000,
    "consensus.timeout_commit": "0s",
    "consensus.skip_timeout_commit": true,
    // Votes and block parts wait out these two at every hop.
    "consensus.peer_gossip_sleep_duration": "10ms",
    "p2p.flush_throttle_timeout": "10ms",
    "p2p.send_rate": 1_000_000_000,
    "p2p.recv_rate": 1_000_000_000,
    // A block part of 64 KiB goes as one packet.
    "p2p.max_packet_msg_payload_size": 131_072,
    // Both as in Quorate. The cache must outlast the pool, or gossip readmits what is committed.
    "mempool.size": 20_000,
    "mempool.cache_size": 100_000,
    // No transaction here makes another invalid.
    "mempool.recheck": false,
    // The largest gain. A transaction waits at the validator that took it, and crosses the network
    // only in a block. It is stranded if that validator stops, which Quorate's is not.
    "mempool.broadcast": false,
  },
  // Go collects garbage a quarter as often, for more memory.
  env: { GOGC: "400" },
};

/** The least latency found. */
export const PROMPT: Tuning = changed(TUNED, {
  "consensus.peer_gossip_sleep_duration": "2ms",
  "p2p.flush_throttle_timeout": "1ms",
});

/** As at a Quorate site, only the process that serves RPC keeps an index. */
export const BEHIND_SENTRY: Tuning = changed(TUNED, { "tx_index.indexer": "null" });

/** A sentry has to pass transactions on: to its validator, and to as few others as can be set. */
export function sentryOf(validator: Home): Tuning {
  return changed(TUNED, {
    "mempool.broadcast": true,
    "p2p.unconditional_peer_ids": validator.address.split("@")[0] as string,
    "mempool.experimental_max_gossip_connections_to_persistent_peers": 1,
    "mempool.experimental_max_gossip_connections_to_non_persistent_peers": 1,
  });
}
