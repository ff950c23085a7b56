import { equalBytes, toHex } from "@quorate/crypto";
import { type Header, headerHash, type SignedHeader } from "@quorate/types";
import { type Timer, withDeadline } from "./deadline.ts";
import {
  ForkError,
  LightClientError,
  ProviderError,
  TrustExpiredError,
  VerificationError,
} from "./errors.ts";
import type { LightBlock } from "./light-block.ts";
import type { HeaderSource } from "./provider.ts";
import { endOf, type Trace } from "./trace.ts";
import { Walk } from "./walk.ts";

export interface WitnessReport {
  readonly witness: string;
  readonly outcome: "agrees" | "unavailable" | "faulty";
  /** A sentence that names the witness. */
  readonly detail: string;
}

export interface Witnesses {
  readonly providers: readonly HeaderSource[];
  /** Once one has answered, how long the rest may take. By default, all their retries. */
  readonly graceMs?: number;
  /** How long one may take to back a conflicting header. By default, a minute. */
  readonly backingMs?: number;
}

/** Bounds how long one witness can hold the client up, by silence or by a chain without end. */
const PATIENCE_MS = 60_000;

type Answer<Value> = { readonly witness: HeaderSource } & (
  | { readonly value: Value }
  | { readonly error: ProviderError }
);

/** Only an answer that `startsGrace` may cut the others short: a liar must not silence them. */
async function askAll<Value>(
  { providers, graceMs }: Witnesses,
  { signal: parent, timer }: { signal: AbortSignal | undefined; timer?: Timer | undefined },
  ask: (witness: HeaderSource, signal: AbortSignal) => Promise<Value>,
  startsGrace: (value: Value) => boolean,
): Promise<Answer<Value>[]> {
  const waiting: ((reason: Error) => void)[] = [];
  let grace: ReturnType<typeof setTimeout> | undefined;
  const endGrace = (): void => {
    for (const giveUp of waiting)
      giveUp(new Error(`no answer ${graceMs} ms after another witness`));
  };
  const answers = providers.map((witness) =>
    withDeadline(
      PATIENCE_MS,
      parent,
      async (signal, giveUp): Promise<Answer<Value>> => {
        waiting.push(giveUp);
        try {
          const value = await ask(witness, signal);
          if (graceMs !== undefined && startsGrace(value)) grace ??= setTimeout(endGrace, graceMs);
          return { witness, value };
        } catch (error) {
          if (error instanceof ProviderError) return { witness, error };
          throw error;
        }
      },
      timer,
    ),
  );
  return Promise.all(answers).finally(() => clearTimeout(grace));
}

function report(
  { name }: HeaderSource,
  outcome: WitnessReport["outcome"],
  why?: string,
): WitnessReport {
  const detail = `witness ${name} ${why === undefined ? outcome : `is ${outcome}: ${why}`}`;
  return { witness: name, outcome, detail };
}

function requireAgreement(reports: readonly WitnessReport[], what: string): void {
  if (reports.length === 0 || reports.some(({ outcome }) => outcome === "agrees")) return;
  const details = reports.map(({ detail }) => detail).join("; ");
  throw new LightClientError(
    `no witness confirmed ${what}, so nothing was cross-checked: ${details}`,
  );
}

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

/** No hash covers proposer priorities, so agreement is all that speaks for them. */
export async function comparePriorities(
  { header: { height }, validators: ours }: LightBlock,
  witnesses: Witnesses,
  signal?: AbortSignal,
): Promise<void> {
  const answers = await askAll(
    witnesses,
    { signal },
    (witness, limited) => witness.validators(height, limited),
    (theirs) => equalBytes(theirs.hash, ours.hash),
  );
  const what = `the proposer priorities at height ${height}`;
  const reports = answers.map(({ witness, ...answer }) => {
    if ("error" in answer) return report(witness, "unavailable", answer.error.message);
    const { hash, validators } = answer.value;
    if (!equalBytes(hash, ours.hash)) return report(witness, "faulty", "it has other validators");
    if (validators.some(({ priority }, index) => priority !== ours.validators[index]?.priority)) {
      throw new LightClientError(`the primary and witness ${witness.name} differ on ${what}`);
    }
    return report(witness, "agrees");
  });
  requireAgreement(reports, what);
}

/** What the user should know about a choice of witnesses. */
export function witnessWarnings(
  primary: HeaderSource,
  witnesses: readonly HeaderSource[],
): string[] {
  if (witnesses.length === 0) {
    return ["no witness is configured, so nothing was cross-checked and a fork would go unseen"];
  }
  const isRepeated = witnesses.some(({ name }) => name === primary.name);
  return isRepeated ? [`${primary.name} is its own witness, which cross-checks nothing`] : [];
}
