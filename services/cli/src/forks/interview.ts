import { setMaxListeners } from "node:events";
import type { Polka } from "@quorate/forks";
import {
  collectJustifications,
  type JustificationSource,
  type Proof,
  type SourceReport,
} from "@quorate/forks/audit";
import { pause, type RpcProvider, withDeadline } from "@quorate/light";
import { commitSchema, field, formatBlockId, fromJson, InvalidDataError } from "@quorate/types";
import { z } from "zod";
import { ask } from "./gateways.ts";

/** A site answers with at most one polka for each of its nodes. */
const MAX_POLKAS_IN_ANSWER = 100;
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [500, 4000];

const answerSchema = field.object({
  justifications: field.list(z.unknown(), MAX_POLKAS_IN_ANSWER),
});

export interface GatewayReport extends SourceReport {
  readonly url: string;
}

/** A malformed justification is left out alone: the next may be another node's. */
function sourceOf(gateway: RpcProvider, malformed: (problem: string) => void): JustificationSource {
  return async ({ height, blockId, fromRound }, signal) => {
    // Every gateway's call listens, which Node takes for a leak.
    setMaxListeners(0, signal);
    const params = {
      height: `${height}`,
      block_id: formatBlockId(blockId),
      from_round: `${fromRound}`,
    };
    const { justifications } = await ask(gateway, ["justifications", params], answerSchema, signal);
    return justifications.flatMap((json, index): Polka[] => {
      try {
        return [fromJson(commitSchema, json, `justifications[${index}]`)];
      } catch (error) {
        if (!(error instanceof InvalidDataError)) throw error;
        malformed(error.message);
        return [];
      }
    });
  };
}

/** An answer without polkas may only mean that the site's validator is cut off, so it asks again. */
async function again(timesAsked: number, signal: AbortSignal): Promise<boolean> {
  await pause(Math.min(FIRST_PAUSE_MS * 2 ** (timesAsked - 1), LONGEST_PAUSE_MS), signal);
  return true;
}

/** Adds to a verified proof what the gateways show before the deadline. */
export async function interview(
  { fork, polkas: known }: Proof,
  gateways: readonly RpcProvider[],
  deadlineMs: number,
): Promise<{ readonly proof: Proof; readonly reports: GatewayReport[] }> {
  const malformed = new Map<RpcProvider, string>();
  const sources = gateways.map((each) => sourceOf(each, (problem) => malformed.set(each, problem)));
  const collected = await withDeadline(deadlineMs, undefined, (signal) =>
    collectJustifications(fork, sources, { known, signal, again }),
  );
  const reports = gateways.map((gateway, index) => {
    const report = collected.reports[index] as SourceReport;
    const problem = malformed.get(gateway);
    const rejected = problem ? [...report.rejected, problem] : report.rejected;
    return { url: gateway.name, ...report, rejected };
  });
  return { proof: { fork, polkas: collected.polkas }, reports };
}
