import { ChunkResult, OfferResult } from "@quorate/proto/abci";
import { type StateSyncConfig, UserError } from "@quorate/runtime";
import type { AppConnection } from "../../app/connection.ts";
import { Chunks } from "./chunks.ts";
import type { Offer } from "./offers.ts";
import { Setback, type Sources } from "./sources.ts";

/** How often the application may ask to begin again, or for each chunk on average. */
const MAX_RETRIES = 5;

/** The application will have nothing more to do with the snapshot, or with any of its format. */
export class Rejection extends Setback {
  constructor(readonly scope: "snapshot" | "format") {
    super(`the application rejected the ${scope === "format" ? "snapshot's format" : "snapshot"}`);
  }
}

export interface RestorePorts {
  readonly app: AppConnection;
  readonly sources: Sources;
  readonly config: StateSyncConfig;
  applied(chunks: number): void;
}

function ending(call: string, result: number, abort: number): UserError {
  const what = result === abort ? "aborted state sync" : `gave the unknown result ${result}`;
  return new UserError(`the application ${what} in ${call}`);
}

async function propose(
  { snapshot, peers }: Offer,
  appHash: Uint8Array,
  chunks: Chunks,
  { app }: RestorePorts,
): Promise<void> {
  const { result } = await app.call("OfferSnapshot", (it) =>
    it.offerSnapshot({ snapshot, appHash }),
  );
  if (result === OfferResult.ACCEPT) return;
  if (result === OfferResult.REJECT) throw new Rejection("snapshot");
  if (result === OfferResult.REJECT_FORMAT) throw new Rejection("format");
  if (result !== OfferResult.REJECT_SENDER)
    throw ending("OfferSnapshot", result, OfferResult.ABORT);
  for (const { link } of peers) chunks.reject(link.node.id);
  throw new Setback("the application rejected the peers that offer the snapshot");
}

/** False when the application wants to begin the snapshot again. */
async function applyAll(total: number, chunks: Chunks, ports: RestorePorts): Promise<boolean> {
  let due = [...Array(total).keys()];
  for (let callsLeft = (MAX_RETRIES + 1) * total; due.length > 0; callsLeft--) {
    const [index = 0] = due;
    if (callsLeft === 0) throw new Setback(`the application keeps asking for chunk ${index} again`);
    const chunk = await chunks.take(due);
    if (!chunk) throw new Setback(`no peer gives chunk ${index}`);
    const { result, refetchChunks, rejectSenders } = await ports.app.call(
      "ApplySnapshotChunk",
      (it) => it.applySnapshotChunk({ index, chunk: chunk.bytes, sender: chunk.sender }),
    );
    for (const sender of rejectSenders) chunks.reject(sender);
    if (result === ChunkResult.RETRY_SNAPSHOT) return false;
    if (result === ChunkResult.REJECT_SNAPSHOT) throw new Rejection("snapshot");
    if (result === ChunkResult.ACCEPT) due.shift();
    else if (result !== ChunkResult.RETRY)
      throw ending("ApplySnapshotChunk", result, ChunkResult.ABORT);
    const again = refetchChunks.filter((wanted) => wanted < total);
    if (again.length > 0) due = [...new Set([...again, ...due])].sort((a, b) => a - b);
    ports.applied(total - due.length);
  }
  return true;
}

/** Gives the application the snapshot, chunk by chunk. The caller checks what it made of it. */
export async function restore(
  offer: Offer,
  appHash: Uint8Array,
  ports: RestorePorts,
): Promise<void> {
  const chunks = new Chunks(offer, ports.sources, ports.config);
  try {
    for (let retries = 0; retries <= MAX_RETRIES; retries++) {
      await propose(offer, appHash, chunks, ports);
      if (await applyAll(offer.snapshot.chunks, chunks, ports)) return;
    }
    throw new Setback("the application keeps asking to begin the snapshot again");
  } finally {
    chunks.close();
  }
}
