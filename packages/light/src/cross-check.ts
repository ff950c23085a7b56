import { equalBytes, toHex } from "@quorate/crypto";
import { type Header, headerHash, type SignedHeader } from "@quorate/types";
import { withDeadline } from "./deadline.ts";
import { ForkError, LightClientError, TrustExpiredError, VerificationError } from "./errors.ts";
import type { HeaderSource } from "./provider.ts";
import { endOf, type Trace } from "./trace.ts";
import { Walk } from "./walk.ts";
import {
  askAll,
  PATIENCE_MS,
  report,
  requireAgreement,
  type Witnesses,
  type WitnessReport,
} from "./witnesses.ts";

interface Claim {
  /** The walk along the primary that gave the trace. A hash alone fixes a trace of one block. */
  readonly walk: Walk;
  readonly trace: Trace;
}

/**
 * The witness's header at our height. If it has none, its latest, should that be as late as ours
 * although it is lower: a lunatic may sign a height that the chain has yet to reach.
 */
async function counterpart(
  witness: HeaderSource,
  { height, time }: Header,
  signal: AbortSignal,
): Promise<SignedHeader> {
  try {
    return await witness.signedHeader(height, signal);
  } catch (error) {
    const reached = await witness.latestHeight?.(signal).catch(() => undefined);
    if (reached === undefined || reached >= height) throw error;
    const latest = await witness.signedHeader(reached, signal);
    if (latest.header.time < time) throw error;
    return latest;
  }
}

/** A conflicting header is a fork if it verifies from our trusted block, and else a mere lie. */
async function examine(
  { walk, trace }: Claim,
  witness: HeaderSource,
  theirs: SignedHeader,
  patienceMs = PATIENCE_MS,
): Promise<WitnessReport> {
  const conflict = `it has the conflicting header ${toHex(headerHash(theirs.header))}`;
  const [trusted] = trace;
  if (theirs.header.height <= trusted.header.height) {
    return report(witness, "faulty", `${conflict}, which the trusted hash rules out`);
  }
  try {
    await withDeadline(
      patienceMs,
      walk.signal,
      async (signal) => {
        for await (const _ of new Walk(witness, walk.options, signal).skip(trusted, theirs));
      },
      walk.options.timer,
    );
  } catch (error) {
    if (error instanceof VerificationError) {
      return report(witness, "faulty", `${conflict}, which does not verify: ${error.message}`);
    }
    if (error instanceof TrustExpiredError || !(error instanceof LightClientError)) throw error;
    return report(witness, "unavailable", `${conflict}, not yet examined: ${error.message}`);
  }
  throw new ForkError(
    { provider: walk.provider, signed: endOf(trace), trace },
    { provider: witness, signed: theirs },
  );
}

/**
 * Throws `ForkError` on a fork. A header that rests on signatures also needs one witness to agree,
 * if there are any; one that the trusted hash fixes does not.
 */
export async function crossCheck(
  claim: Claim,
  witnesses: Witnesses,
  onReport?: (report: WitnessReport) => void,
): Promise<WitnessReport[]> {
  const { header, commit } = endOf(claim.trace);
  const isOurs = (theirs: SignedHeader): boolean =>
    equalBytes(headerHash(theirs.header), commit.blockId.hash);
  const answers = await askAll(
    witnesses,
    { signal: claim.walk.signal, timer: claim.walk.options.timer },
    (witness, signal) => counterpart(witness, header, signal),
    isOurs,
  );
  const reports = await Promise.all(
    answers.map(async ({ witness, ...answer }) => {
      if ("error" in answer) return report(witness, "unavailable", answer.error.message);
      return isOurs(answer.value)
        ? report(witness, "agrees")
        : examine(claim, witness, answer.value, witnesses.backingMs);
    }),
  );
  // Witnesses that our own abort cut short have not had their say.
  if (claim.walk.signal?.aborted) throw new LightClientError("the cross-check was cut short");
  for (const each of reports) onReport?.(each);
  if (claim.trace.length > 1) requireAgreement(reports, `height ${header.height}`);
  return reports;
}
