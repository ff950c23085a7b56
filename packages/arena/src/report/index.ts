export { summaryAsJson, summaryAsText } from "./summary.ts";
export { Tally } from "./tally.ts";
