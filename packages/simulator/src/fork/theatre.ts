import type { Inspected, Inspector } from "../check/inspector.ts";

/** The world, as a planned fork sees it. */
export interface Theatre extends Inspected {
  readonly inspector: Inspector;
}
