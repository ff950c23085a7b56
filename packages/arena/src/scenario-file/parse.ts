import { parseToml, UserError } from "@quorate/runtime";
import { z } from "zod";
import type { Conditions } from "../conditions.ts";
import type { Entrant } from "../entrant.ts";
import { faultsOf, stableAtMsOf } from "./consistency.ts";
import { FORMAT_VERSION, SCHEMA, type ScenarioFile } from "./schema.ts";

/** Twice what it takes to list every link of the largest network. */
export const MAX_FILE_BYTES = 64 * 1024;

function checkShape(raw: Record<string, unknown>): ScenarioFile {
  // More likely a failed copy than a wish for the defaults.
  if (Object.keys(raw).length === 0) throw new UserError("the file has no keys");
  const { format_version: version } = raw;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new UserError(
      `format_version: the file has version ${version}, but this release reads only up to ` +
        `version ${FORMAT_VERSION}; run a newer release of Quorate`,
    );
  }
  const { data, error } = SCHEMA.safeParse(raw);
  if (!error) return data;
  // A misspelt key is the cause of the one that is missing.
  const unknown = error.issues.find((issue) => issue.code === "unrecognized_keys");
  const { path, message } = unknown ?? (error.issues[0] as z.core.$ZodIssue);
  const key = z.core.toDotPath([...path, ...(unknown?.keys.slice(0, 1) ?? [])]);
  throw new UserError(`${key}: ${message}`);
}

function conditionsOf(file: ScenarioFile): Conditions {
  const { validators, network, load, unstable, partition, crash, faulty } = file;
  return {
    validators,
    delayMs: [network.min_delay, network.max_delay],
    stableAtMs: stableAtMsOf(file),
    unstableDelayMs: unstable.extra_delay,
    loss: unstable.loss,
    clockErrorMs: unstable.clock_error,
    partitions: partition.map(({ nodes, from, to }) => ({ nodes, fromMs: from, toMs: to })),
    crashes: crash.map(({ node, from, to }) => ({ node, fromMs: from, toMs: to })),
    synchronousLinks: network.synchronous_links,
    faulty: Object.fromEntries(faulty.map(({ node, lie }) => [node, lie])),
    payloadBytes: load.block_bytes,
    heights: load.heights,
  };
}

/**
 * Throws a `UserError` that names the key. Each of `entrants` must know the file's lies.
 * `validators` is in place of the file's own count.
 */
export function parseScenarioFile(
  text: string,
  entrants: ReadonlyMap<string, Entrant>,
  validators?: number,
): Conditions {
  const given = checkShape(parseToml(text));
  const file = { ...given, validators: validators ?? given.validators };
  const [fault] = faultsOf(file, entrants);
  if (fault !== undefined) throw new UserError(fault);
  return conditionsOf(file);
}
