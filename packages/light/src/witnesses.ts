import { type Timer, withDeadline } from "./deadline.ts";
import { LightClientError, ProviderError } from "./errors.ts";
import type { HeaderSource } from "./provider.ts";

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
export const PATIENCE_MS = 60_000;

type Answer<Value> = { readonly witness: HeaderSource } & (
  | { readonly value: Value }
  | { readonly error: ProviderError }
);

/** Only an answer that `startsGrace` may cut the others short: a liar must not silence them. */
export async function askAll<Value>(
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

export function report(
  { name }: HeaderSource,
  outcome: WitnessReport["outcome"],
  why?: string,
): WitnessReport {
  const detail = `witness ${name} ${why === undefined ? outcome : `is ${outcome}: ${why}`}`;
  return { witness: name, outcome, detail };
}

export function requireAgreement(reports: readonly WitnessReport[], what: string): void {
  if (reports.length === 0 || reports.some(({ outcome }) => outcome === "agrees")) return;
  const details = reports.map(({ detail }) => detail).join("; ");
  throw new LightClientError(
    `no witness confirmed ${what}, so nothing was cross-checked: ${details}`,
  );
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
