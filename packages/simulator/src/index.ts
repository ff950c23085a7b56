export type { Plan } from "./plan.ts";
export { summaryAsJson, summaryAsText } from "./report/summary.ts";
export { Tally } from "./report/tally.ts";
export { SCENARIOS } from "./scenarios.ts";
export { type Run, simulate } from "./simulate.ts";
export type { Moment } from "./trace.ts";
