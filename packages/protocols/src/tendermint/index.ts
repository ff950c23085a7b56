// "The latest gossip on BFT consensus". The rules are those of the production core, unchanged.
import { Consensus } from "@quorate/consensus";
import type { Seat } from "../kit/index.ts";
import { Chain, timeoutsFor } from "../rounds/index.ts";

/** `delayMs` is Δ. */
export function tendermint(seat: Seat, delayMs: number): Chain {
  const powers = Array.from({ length: seat.size }, () => 1n);
  const timeouts = timeoutsFor(delayMs);
  const rules = (proposes: (round: number) => boolean): Consensus =>
    new Consensus({ powers, timeouts, proposes });
  return new Chain(seat, rules, { delayMs, commitMs: 0 });
}
