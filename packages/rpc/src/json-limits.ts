import type { JsonLimits } from "@quorate/types";

/** Evidence, the deepest parameter, has about 10 levels. A commit of the largest set has 50,000 values. */
export const REQUEST_JSON_LIMITS: JsonLimits = { maxDepth: 64, maxValues: 500_000 };
