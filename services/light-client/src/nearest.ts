import { isWithinTrustingPeriod, type LightBlock, type WalkOptions } from "@quorate/light";
import { required } from "@quorate/types";
import type { TrustedStore } from "./trusted-store.ts";

/** This many hash links cost about as much as a skip and its cross-check, and need no witness. */
const SHORT_WALK_BACK = 4;

/** The stored block from which a height is best verified. */
export function nearestTrusted(
  store: TrustedStore,
  height: number,
  options: WalkOptions,
): LightBlock {
  const above = store.get(height) ?? store.above(height);
  if (above && above.header.height - height <= SHORT_WALK_BACK) return above;
  const below = store.below(height);
  if (below && isWithinTrustingPeriod(below.header, options, options.now())) return below;
  return required(above ?? below, "the trusted block");
}
