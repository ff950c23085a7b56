import { type Fork, forkSchema } from "@quorate/forks";
import type { RpcProvider } from "@quorate/light";
import { field, fromJson } from "@quorate/types";
import { z } from "zod";
import { Branch } from "./first-difference.ts";
import { ask, blaming, GatewayFault } from "./gateways.ts";

const statusSchema = field.object({
  sync_info: field.object({
    earliest_block_height: field.orElse(field.count, 1),
    latest_block_height: field.count,
  }),
});
const haltSchema = field.object({ fork: z.looseObject({ height: field.count }).nullable() });

/** What halted a gateway. It is decoded only on demand, since most gateways tell the same. */
export interface Halt {
  readonly height: number;
  /** Not verified. */
  read(): Promise<Fork>;
}

/** What one gateway says of itself. */
export interface Sighting {
  readonly branch: Branch;
  readonly halt: Halt | undefined;
}

export type Warn = (problem: string) => void;

export function warnOfFault(warn: Warn): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof GatewayFault)) throw error;
    warn(error.message);
  };
}

async function sight(gateway: RpcProvider, warn: Warn): Promise<Sighting> {
  const { sync_info: info } = await ask(gateway, ["status", {}], statusSchema);
  const earliest = Math.max(1, info.earliest_block_height);
  const answer = await ask(gateway, ["fork", {}], haltSchema).catch(
    // CometBFT has no such route.
    warnOfFault((problem) => /method not found/i.test(problem) || warn(problem)),
  );
  const branch = new Branch(gateway, earliest, info.latest_block_height);
  if (!answer?.fork) return { branch, halt: undefined };
  const { height } = answer.fork;
  const json = { ...answer.fork, height: `${height}` };
  const read = (): Promise<Fork> => blaming(gateway, "fork", () => fromJson(forkSchema, json, ""));
  return { branch, halt: { height, read } };
}

/** Leaves out, with a warning, those that do not answer. */
export async function survey(gateways: readonly RpcProvider[], warn: Warn): Promise<Sighting[]> {
  const sightings = gateways.map((gateway) => sight(gateway, warn).catch(warnOfFault(warn)));
  return (await Promise.all(sightings)).filter((sighting) => sighting !== undefined);
}
