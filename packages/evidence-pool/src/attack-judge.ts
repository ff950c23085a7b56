import {
  type AttackEvidence,
  type Evidence,
  InvalidDataError,
  rivalHeight,
  verifyAttack,
} from "@quorate/types";
import type { ChainReader } from "./chain-reader.ts";

/** Holds attacks to the chain. A header above the chain gets its final rival only later. */
export class AttackJudge {
  private readonly settled = new WeakSet<Evidence>();

  constructor(private readonly chain: ChainReader) {}

  async verify(evidence: AttackEvidence, latestHeight: number): Promise<void> {
    const scene = await this.chain.scene(evidence.commonHeight);
    const rival = await this.chain.canonicalHeader(rivalHeight(evidence, latestHeight));
    verifyAttack(evidence, scene, rival);
  }

  /** The pieces that their final rival refutes. They would keep true evidence of the header out. */
  async refuted(pieces: readonly Evidence[], latestHeight: number): Promise<Set<Evidence>> {
    const refuted = new Set<Evidence>();
    for (const piece of pieces) {
      if (piece.kind === "duplicate-vote" || this.settled.has(piece)) continue;
      if (piece.conflicting.header.height >= latestHeight) continue;
      try {
        await this.verify(piece, latestHeight);
        this.settled.add(piece);
      } catch (error) {
        // One whose blocks cannot be read is tried again.
        if (error instanceof InvalidDataError) refuted.add(piece);
      }
    }
    return refuted;
  }
}
