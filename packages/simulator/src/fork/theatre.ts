import type { Stage } from "../chaos.ts";
import type { Inspector } from "../check/inspector.ts";
import type { Referee } from "../check/referee.ts";
import type { Report } from "../check/violation.ts";

/** The world, as a planned fork sees it. */
export interface Theatre extends Stage {
  readonly referee: Referee;
  readonly inspector: Inspector;
  readonly report: Report;
}
