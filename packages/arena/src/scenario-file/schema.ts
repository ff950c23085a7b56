import { z } from "zod";
import { CALM, type Conditions } from "../conditions.ts";
import { duration, expecting, list, share, table, wholeNumber } from "./values.ts";

/** What holds unless a file says otherwise. */
export const USUAL: Conditions = { ...CALM, heights: 10 };

export const FORMAT_VERSION = 1;
const MAX_VALIDATORS = 64;
/** The largest block that a chain may allow. */
const MAX_BLOCK_BYTES = 100 * 2 ** 20;
/** A run's cost grows with the square of its chain. */
const MAX_HEIGHTS = 200;
const MAX_FAULTS = 64;

const node = wholeNumber(0, MAX_VALIDATORS - 1);
const span = { from: duration(), to: duration() };
const link = z.tuple([node, node], expecting("a pair of nodes, such as [0, 1]"));

export const SCHEMA = table({
  format_version: z
    .literal(FORMAT_VERSION, expecting(`${FORMAT_VERSION}, without quotes`))
    .optional(),
  validators: wholeNumber(4, MAX_VALIDATORS).default(USUAL.validators),
  network: table({
    min_delay: duration(1).default(USUAL.delayMs[0]),
    max_delay: duration(1).default(USUAL.delayMs[1]),
    synchronous_links: list(link, "a list of pairs", MAX_VALIDATORS ** 2 / 2).default([]),
  }).prefault({}),
  load: table({
    block_bytes: wholeNumber(0, MAX_BLOCK_BYTES).default(USUAL.payloadBytes),
    heights: wholeNumber(1, MAX_HEIGHTS).default(USUAL.heights),
  }).prefault({}),
  unstable: table({
    until: duration().optional(),
    extra_delay: duration().default(0),
    loss: share().default(0),
    clock_error: duration().default(0),
  }).prefault({}),
  partition: list(
    table({ nodes: list(node, "a list of nodes, such as [0, 1]", MAX_VALIDATORS), ...span }),
    "[[partition]] tables, with double brackets",
    MAX_FAULTS,
  ).default([]),
  crash: list(
    table({ node, ...span }),
    "[[crash]] tables, with double brackets",
    MAX_FAULTS,
  ).default([]),
  faulty: list(
    table({ node, lie: z.string(expecting('a name such as "silence", in quotes')) }),
    "[[faulty]] tables, with double brackets",
    MAX_FAULTS,
  ).default([]),
});

export type ScenarioFile = z.infer<typeof SCHEMA>;
