import { distance } from "fastest-levenshtein";
import { UserError } from "../errors.ts";
import { fullKey, KEYS } from "./sections.ts";

/** Keys of CometBFT v0.34 to v0.38 that Quorate can do without, by section. */
const UNUSED_BY_SECTION: Readonly<Record<string, string>> = {
  "": "version db_backend log_format fast_sync block_sync event_bus_buffer_capacity",
  rpc: `grpc_laddr grpc_max_open_connections
    experimental_subscription_buffer_size experimental_websocket_write_buffer_size
    experimental_close_on_slow_client max_header_bytes pprof_laddr`,
  p2p: `upnp flush_throttle_timeout max_packet_msg_payload_size allow_duplicate_ip
    handshake_timeout dial_timeout`,
  mempool: `version recheck_timeout wal_dir max_batch_bytes ttl-duration ttl-num-blocks
    experimental_max_gossip_connections_to_persistent_peers
    experimental_max_gossip_connections_to_non_persistent_peers`,
  statesync: "temp_dir",
  blocksync: "version",
  fastsync: "version",
  consensus: "skip_timeout_commit peer_gossip_sleep_duration peer_query_maj23_sleep_duration",
  storage: "discard_abci_responses",
  tx_index: "psql-conn",
  instrumentation: "max_open_connections namespace",
};

const UNUSED_KEYS = Object.entries(UNUSED_BY_SECTION).flatMap(([section, keys]) =>
  keys.split(/\s+/).map((key) => fullKey(section, key)),
);

const ONE_DATA_FOLDER = "data would still go to the home's data folder; mount or link it there";

/** CometBFT's keys that it is safe to neglect only while they have their default value. */
const GUARDED_KEYS = new Map<string, readonly [harmless: unknown, danger: string]>([
  ["filter_peers", [false, "the application would not be asked which peers to admit"]],
  ["db_dir", ["data", ONE_DATA_FOLDER]],
  ["mempool.type", ["flood", "the mempool would still admit and spread transactions"]],
  ["consensus.wal_file", ["data/cs.wal/wal", ONE_DATA_FOLDER]],
]);

/** Enough for a slip or two of the fingers; further away, a suggestion would only mislead. */
const MOST_TYPOS = 4;

function nearestKey(key: string): string | undefined {
  const nameOf = (full: string): string => full.slice(full.lastIndexOf(".") + 1);
  // The right name in the wrong section counts as two typos.
  const typosTo = (known: string): number =>
    Math.min(distance(key.toLowerCase(), known), distance(nameOf(key), nameOf(known)) + 2);
  return [...KEYS, ...UNUSED_KEYS, ...GUARDED_KEYS.keys()]
    .filter((known) => typosTo(known) <= MOST_TYPOS)
    .sort((a, b) => typosTo(a) - typosTo(b))[0];
}

/** Throws unless the node can safely run as if this key, which is not Quorate's, were absent. */
export function checkForeignKey(key: string, value: unknown): void {
  if (UNUSED_KEYS.includes(key)) return;
  const guard = GUARDED_KEYS.get(key);
  if (guard === undefined) {
    const nearest = nearestKey(key);
    const hint = nearest ? `did you mean ${nearest}?` : "docs/configuration.md lists every key";
    throw new UserError(`${key}: unknown key; ${hint}`);
  }
  const [harmless, danger] = guard;
  if (value !== harmless) {
    const wanted = JSON.stringify(harmless);
    throw new UserError(`${key}: expected ${wanted}, as Quorate does not support it: ${danger}`);
  }
}
