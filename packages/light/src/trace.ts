import type { LightBlock } from "./light-block.ts";

/** The blocks through which trust passed, by rising height, from one that was trusted before. */
export type Trace = readonly [LightBlock, ...LightBlock[]];

/** A thousand blocks of 100 validators, or about 100 MB. */
const MAX_TRACE_SLOTS = 100_000;
/** What a header weighs beside its signatures. */
const HEADER_SLOTS = 4;

export const endOf = (trace: Trace): LightBlock => trace.at(-1) as LightBlock;

/** Cuts a climb into traces of bounded size. Each starts where the one before ends. */
export async function* tracesOf(
  start: LightBlock,
  climb: AsyncIterable<LightBlock>,
): AsyncGenerator<Trace> {
  let trace: [LightBlock, ...LightBlock[]] = [start];
  let slots = 0;
  for await (const block of climb) {
    trace.push(block);
    slots += HEADER_SLOTS + block.validators.size;
    if (slots < MAX_TRACE_SLOTS) continue;
    yield trace;
    [trace, slots] = [[block], 0];
  }
  if (trace.length > 1) yield trace;
}
