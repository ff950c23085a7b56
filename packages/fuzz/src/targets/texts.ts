import assert from "node:assert/strict";
import { matches, parseQuery, QueryError } from "@quorate/query";
import { UserError } from "@quorate/runtime";
import { formatDuration, parseDuration } from "@quorate/runtime/duration";
import { formatTime, InvalidDataError, MILLISECOND, parseTime } from "@quorate/types";
import { mutateText } from "../mutate/text.ts";
import type { Target } from "../target.ts";

const TIMES = [
  "2024-02-29T23:59:59.123456789Z",
  "0001-01-01T00:00:00Z",
  "9999-12-31T23:59:59.9+00:30",
  "1969-12-31T12:00:00.5-11:00",
];
const DURATIONS = ["0", "1h30m15.5s", "500ms", ".5us", "2562047h47m16s", "1ns"];
const QUERIES = [
  "tm.event = 'Tx' AND (transfer.amount >= 10.50 OR transfer.note CONTAINS 'é')",
  "a.day < DATE 2024-05-01 OR a.at >= TIME 2024-05-01T12:00:00.5+02:00",
  "((transfer EXISTS)) AND tx.hash = 'ab01'",
];
const QUERY_WORDS = [" AND ", " OR ", "(", ")", "<=", " EXISTS", " DATE ", " TIME ", "a.b", "''"];

export const query: Target = {
  runsPerSecond: 5000,
  prepare: () => async (random, tally) => {
    const text = mutateText(random, random.pick(QUERIES), QUERY_WORDS);
    const parsed = await tally.attempt(QueryError, () => parseQuery(text));
    if (!parsed) return;
    const values = [...TIMES, "2024-04-30", "10.5stake"].map((each) => mutateText(random, each));
    const keys = ["transfer.amount", "transfer.note", "a.day", "a.at"];
    matches(parsed, new Map(keys.map((key) => [key, values])));
    if (text.length < 100) assert.deepEqual(parseQuery(`(${text})`), parsed);
  },
};

export const time: Target = {
  runsPerSecond: 10_000,
  prepare: () => async (random, tally) => {
    const text = mutateText(random, random.pick(TIMES), ["Z", "T", "24", "60", "0000", "+23:59"]);
    const parsed = await tally.attempt(InvalidDataError, () => parseTime(text));
    if (parsed === undefined) return;
    assert.equal(parseTime(formatTime(parsed)), parsed);
    const beyondDate = parsed - BigInt(Date.parse(text.trim())) * MILLISECOND;
    assert(beyondDate >= 0n && beyondDate < MILLISECOND, `Date reads ${text} otherwise`);
  },
};

export const duration: Target = {
  runsPerSecond: 10_000,
  prepare: () => async (random, tally) => {
    const text = mutateText(random, random.pick(DURATIONS), ["h", "m", "s", "ms", "µs", "ns"]);
    const parsedMs = await tally.attempt(UserError, () => parseDuration(text));
    if (parsedMs === undefined) return;
    assert(parsedMs >= 0 && Number.isFinite(parsedMs), `${text} is read as ${parsedMs}`);
    // A double holds the longest durations to a microsecond or two.
    const errorMs = Math.abs(parseDuration(formatDuration(parsedMs)) - parsedMs);
    assert(errorMs <= parsedMs * 1e-15, `${text} changes when it is written and read`);
  },
};
