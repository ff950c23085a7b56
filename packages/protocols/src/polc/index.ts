// "Consensus algorithm of Tendermint platform and Proof Of Lock Change mechanism".
import type { Seat } from "../kit/index.ts";
import { Chain, type Rules, timeoutsFor } from "../rounds/index.ts";
import { PRINTED } from "./printed.ts";
import { Validator } from "./validator.ts";

/** `delayMs` is Δ, which is also the wait after a commit: time for the last precommits to come. */
export function polc(seat: Seat, delayMs: number, printed?: string): Chain {
  const Variant = printed === undefined ? Validator : PRINTED.get(printed);
  if (!Variant) {
    throw new Error(`polc has no rule ${printed}, only ${[...PRINTED.keys()].join(", ")}`);
  }
  const timeouts = timeoutsFor(delayMs);
  const rules: Rules = (proposes, log) => new Variant({ timeouts, proposes }, log);
  return new Chain(seat, rules, { delayMs, commitMs: delayMs });
}
