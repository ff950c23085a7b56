// In a fork a site's replicas may be on different branches, so none speaks for the others.
import { toBase64 } from "@quorate/crypto";
import type { Justifications } from "@quorate/proto/fork";
import { Commit } from "@quorate/proto/types";
import { CallError } from "../calls.ts";
import type { Answer, Findings } from "./survey.ts";

type Ask = (replica: Answer) => Promise<unknown>;

/** The first success. Without one, a replica's refusal says more than another's absence. */
async function fromAnyOf(replicas: readonly Answer[], ask: Ask): Promise<unknown> {
  try {
    return await Promise.any(replicas.map(ask));
  } catch (error) {
    const errors = (error as AggregateError).errors as CallError[];
    throw errors.find(({ code }) => code === "invalid") ?? errors[0];
  }
}

async function fork({ answers, forkHeight }: Findings, ask: Ask): Promise<unknown> {
  if (forkHeight === undefined) return { fork: undefined };
  const halted = answers.filter(({ status }) => status.forkHeight === forkHeight);
  if (halted.length > 0) return fromAnyOf(halted, ask);
  const why = `the replica that a fork at height ${forkHeight} has halted is out of reach`;
  throw new CallError("unavailable", why);
}

/** A sentry that has lost its validator still answers, with less than the site has. */
async function justifications({ answers }: Findings, ask: Ask): Promise<Justifications> {
  const outcomes = await Promise.allSettled(answers.map(ask));
  const replies = outcomes.flatMap((outcome) =>
    outcome.status === "fulfilled" ? [outcome.value as Justifications] : [],
  );
  if (!replies[0]) throw (outcomes[0] as PromiseRejectedResult).reason;
  const polkas = replies.flatMap((reply) => reply.polkas);
  const distinct = new Map(polkas.map((polka) => [toBase64(Commit.encode(polka).finish()), polka]));
  return { height: replies[0].height, polkas: [...distinct.values()] };
}

/** How each of `Chain`'s methods about forks is answered from all replicas. */
export const FORK_CALLS = new Map<string, (findings: Findings, ask: Ask) => Promise<unknown>>([
  ["fork", fork],
  ["showCommit", ({ answers }, ask) => fromAnyOf(answers, ask)],
  ["justifications", justifications],
]);
