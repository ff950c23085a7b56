import { heightOf, type ReadDownFrom } from "./recent-blocks.ts";

/** The hash of no evidence. */
const EMPTY_HASH = "E3B0C44298FC1C149AFBF4C8996FB92427AE41E4649B934CA495991B7852B855";
/** One step of a scan reads at most this many headers, in calls of 20. */
const STEP_BLOCKS = 200;
const KEPT_HEIGHTS = 500;

/** No route lists evidence, so the headers from `low` to `high` have been read for it. */
export interface Scan {
  readonly low: number;
  readonly high: number;
  /** Falling. */
  readonly heights: readonly number[];
}

async function heightsWithEvidence(
  low: number,
  high: number,
  readDownFrom: ReadDownFrom,
): Promise<number[]> {
  const heights: number[] = [];
  for (let next = high; next >= low; ) {
    const page = await readDownFrom(next);
    const found = page.filter(({ header }) => header.evidence_hash !== EMPTY_HASH).map(heightOf);
    heights.push(...found.filter((height) => height >= low));
    next = Math.min(next, ...page.map(heightOf)) - 1;
  }
  return heights;
}

/** Widens a scan by a step towards each end of the range. */
export async function widen(
  scan: Scan,
  range: { readonly floor: number; readonly ceiling: number },
  readDownFrom: ReadDownFrom,
): Promise<Scan> {
  const high = Math.max(scan.high, Math.min(range.ceiling, scan.high + STEP_BLOCKS));
  const low = Math.min(scan.low, Math.max(range.floor, scan.low - STEP_BLOCKS));
  const heights = [
    ...(await heightsWithEvidence(Math.max(scan.high + 1, range.floor), high, readDownFrom)),
    ...scan.heights,
    ...(await heightsWithEvidence(low, scan.low - 1, readDownFrom)),
  ].slice(0, KEPT_HEIGHTS);
  return { low: heights.length === KEPT_HEIGHTS ? Math.min(...heights) : low, high, heights };
}

export const isFull = (scan: Scan): boolean => scan.heights.length === KEPT_HEIGHTS;
