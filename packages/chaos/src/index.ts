export { type Report, reportText } from "./report.ts";
export { type RunOptions, runChaos } from "./run.ts";
