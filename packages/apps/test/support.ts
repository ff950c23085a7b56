import { ics23, tendermintSpec, verifyMembership, verifyNonMembership } from "@confio/ics23";
import { createMemoryDisk } from "@quorate/storage";
import { onTestFinished } from "vitest";
import { openApplication } from "../src/index.ts";

export const bytes = (text) => new Uint8Array(Buffer.from(text, "latin1"));

export async function open(name, disk = createMemoryDisk(), snapshots = undefined) {
  const { application, close } = await openApplication(name, disk, snapshots);
  onTestFinished(close);
  const finalize = (height, ...txs) => application.finalizeBlock({ height, txs: txs.map(bytes) });
  return {
    ...application,
    close,
    finalize,
    async block(height, ...txs) {
      const response = finalize(height, ...txs);
      await application.commit();
      return response;
    },
    read: (key, more) => application.query({ data: bytes(key), height: 0, prove: false, ...more }),
  };
}

/** Whether the standard's own verifier accepts the answer. An empty value stands for absence. */
export function proves({ key, value, proofOps }, appHash) {
  const proof = ics23.CommitmentProof.decode(proofOps.ops[0].data);
  return value.length > 0
    ? verifyMembership(proof, tendermintSpec, appHash, key, value)
    : verifyNonMembership(proof, tendermintSpec, appHash, key);
}

export function chunksOf(app, { height, format, chunks }) {
  return Array.from(
    { length: chunks },
    (_, chunk) => app.loadSnapshotChunk({ height, format, chunk }).chunk,
  );
}
