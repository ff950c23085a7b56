// Runs under Node, and bundled in a page.
import {
  DEFAULT_TRUST,
  lightBlockFromJson,
  trustedBlockFromJson,
  verifyStep,
} from "@quorate/light";

export interface StepJob {
  /** Light blocks in RPC form. */
  readonly trusted: unknown;
  readonly untrusted: readonly unknown[];
}

/** Milliseconds to decode and verify each block. No signature is checked twice. */
export function timeSteps(job: StepJob): number[] {
  const trusted = trustedBlockFromJson(job.trusted);
  return job.untrusted.map((json) => {
    const start = performance.now();
    const untrusted = lightBlockFromJson(json);
    const now = untrusted.header.time;
    const { verdict, reason } = verifyStep({ trusted, untrusted, options: DEFAULT_TRUST, now });
    if (verdict !== "verified") throw new Error(reason);
    return performance.now() - start;
  });
}
