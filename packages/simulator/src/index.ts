export type { Plan } from "./plan.ts";
export { pageOf } from "./report/page.ts";
export { summaryAsJson, summaryAsText } from "./report/summary.ts";
export { Tally } from "./report/tally.ts";
export { SCENARIOS } from "./scenarios.ts";
export { type Run, simulate } from "./simulate.ts";
export type { Moment } from "./trace.ts";
