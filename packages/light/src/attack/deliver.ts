import { toHex } from "@quorate/crypto";
import { attackEvidence, type EvidenceJson, evidenceToJson } from "@quorate/types";
import { pause, withDeadline } from "../deadline.ts";
import { LightClientError } from "../errors.ts";
import { Walk, type WalkOptions } from "../walk.ts";
import type { Accusation } from "./accuse.ts";

/** Several blocks, even of a slow chain. */
const PATIENCE_MS = 30_000;
const POLL_MS = 250;

/** An accusation as users see it. `evidence` is what `broadcast_evidence` takes. */
export interface AttackReport {
  readonly kind: Accusation["kind"];
  readonly height: number;
  readonly accused: string;
  readonly receiver: string;
  /** Addresses in hex. */
  readonly guilty: readonly string[];
  readonly accepted: boolean;
  readonly summary: string;
  readonly evidence: EvidenceJson;
}

/** Without a `problem`, the receiver has accepted the evidence. */
export function reportOf(
  { accused, receiver, kind, evidence }: Accusation,
  problem?: string,
): AttackReport {
  const { height } = evidence.conflicting.header;
  const guilty = evidence.guilty.map(({ address }) => toHex(address));
  const summary =
    `if ${receiver.name} has the chain, height ${height} of ${accused.name} is an attack by ` +
    `${kind === "lunatic" ? "lunatics" : kind}, with ${guilty.length} provably guilty; ` +
    (problem === undefined
      ? "it accepted the evidence"
      : `the evidence is not accepted: ${problem}`);
  const parties = { accused: accused.name, receiver: receiver.name };
  const accepted = problem === undefined;
  return {
    kind,
    height,
    ...parties,
    guilty,
    accepted,
    summary,
    evidence: evidenceToJson(evidence),
  };
}

/** A node judges by the commit in its next block, which may not exist yet, or have other signers. */
async function withSettledRival(accusation: Accusation, walk: Walk): Promise<Accusation> {
  const { receiver, evidence, common } = accusation;
  const { header, commit } = accusation.rival;
  const { signal } = walk;
  while (((await receiver.latestHeight?.(signal)) ?? Infinity) <= header.height) {
    await pause(POLL_MS, signal);
    if (signal?.aborted) throw new LightClientError(`it made no block after ${header.height}`);
  }
  const rival = await walk.root({ height: header.height, hash: commit.blockId.hash });
  return { ...accusation, rival, evidence: attackEvidence(evidence.conflicting, rival, common) };
}

/** Sends the evidence to the side that can judge it. The report says how that went. */
export async function deliver(
  accusation: Accusation,
  options: WalkOptions,
  parent?: AbortSignal,
): Promise<AttackReport> {
  const { receiver } = accusation;
  let sent = accusation;
  let problem: string | undefined = "the provider takes no evidence";
  await withDeadline(PATIENCE_MS, parent, async (signal) => {
    for (let attempt = 1; attempt <= 3 && receiver.submit && !signal.aborted; attempt++) {
      try {
        if (attempt > 1) sent = await withSettledRival(sent, new Walk(receiver, options, signal));
        await receiver.submit(sent.evidence, signal);
        problem = undefined;
        return;
      } catch (error) {
        if (!(error instanceof LightClientError)) throw error;
        problem = error.message;
        await pause(POLL_MS, signal);
      }
    }
  });
  return reportOf(sent, problem);
}
