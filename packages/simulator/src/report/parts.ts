// What the reports of other simulators share with this one's.
export { documentOf } from "./document.ts";
export { Markup, markup } from "./markup.ts";
export { describeViolation, listing } from "./summary.ts";
export { type Finding, Sample } from "./tally.ts";
export { counted, formatMs, formatNumber } from "./words.ts";
