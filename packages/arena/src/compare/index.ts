export { isFailure, measure, type Row } from "./measure.ts";
export { comparisonAsPage } from "./page.ts";
export { comparisonAsJson, comparisonAsText } from "./text.ts";
