import { sha256, toHex } from "@quorate/crypto";
import { ResponseListSnapshots, Snapshot } from "@quorate/proto/abci";
import type { StateSyncConfig } from "@quorate/runtime";
import { decodeProto, withFieldLimit } from "@quorate/types";
import type { Asker } from "../asker.ts";
import { MAX_SNAPSHOT_BYTES, MAX_SNAPSHOTS } from "../limits.ts";
import type { Sources } from "./sources.ts";

const LIST = withFieldLimit(ResponseListSnapshots, 8 * MAX_SNAPSHOTS);

/** A snapshot, and the peers that say they have it. */
export interface Offer {
  readonly key: string;
  readonly snapshot: Snapshot;
  readonly peers: Asker[];
}

async function snapshotsOf(
  asker: Asker,
  sources: Sources,
  config: StateSyncConfig,
): Promise<Snapshot[]> {
  const terms = { maxBytes: 4 * MAX_SNAPSHOT_BYTES, patienceMs: config.chunkRequestTimeoutMs };
  const bytes = await asker.ask({ $case: "snapshots", value: {} }, terms);
  const list = bytes && sources.judging(asker, () => decodeProto(LIST, bytes, "a snapshot list"));
  // Other peers are asked for the next header, and would drop this node for a height out of range.
  return (list?.snapshots.slice(0, MAX_SNAPSHOTS) ?? []).filter(
    ({ height, chunks }) =>
      height > 0 &&
      Number.isSafeInteger(height + 1) &&
      chunks > 0 &&
      chunks <= config.maxSnapshotChunks,
  );
}

/** The newest first, except that one peer's word alone puts a snapshot after all the others. */
export async function findOffers(sources: Sources, config: StateSyncConfig): Promise<Offer[]> {
  const offers = new Map<string, Offer>();
  const lists = sources.all.map(async (asker) => {
    for (const snapshot of await snapshotsOf(asker, sources, config)) {
      const key = toHex(sha256(Snapshot.encode(snapshot).finish()));
      const offer = offers.get(key) ?? { key, snapshot, peers: [] };
      if (!offer.peers.includes(asker)) offer.peers.push(asker);
      offers.set(key, offer);
    }
  });
  await Promise.all(lists);
  const backing = ({ peers }: Offer): number => Math.min(peers.length, 2);
  return [...offers.values()].sort(
    (a, b) =>
      backing(b) - backing(a) ||
      b.snapshot.height - a.snapshot.height ||
      b.snapshot.format - a.snapshot.format,
  );
}
