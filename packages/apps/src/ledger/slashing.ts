import { toHex } from "@quorate/crypto";
import type { Event, Misbehavior } from "@quorate/proto/abci";
import { event } from "./events.ts";
import { removeBanned } from "./members.ts";
import { slots } from "./records.ts";
import type { State } from "./state.ts";
import { beginUnbonding } from "./unbonding.ts";

function slash(state: State, { validator: offender, height }: Misbehavior): Event[] {
  const address = toHex(offender?.address ?? new Uint8Array());
  const validator = state.get(slots.validator(address));
  if (validator === undefined || validator.banned) return [];
  let burned = 0n;
  const cut = (amount: bigint): bigint => {
    // Rounded up, so that unstaking in small amounts saves nothing.
    const penalty = (amount * state.params.slashPercent + 99n) / 100n;
    burned += penalty;
    return amount - penalty;
  };
  const stake = cut(validator.stake);
  const unbonding = validator.unbonding.map((entry) => ({ ...entry, amount: cut(entry.amount) }));
  state.set(slots.validator(address), { ...validator, stake, unbonding, banned: true });
  state.burn(burned);
  const slashed = event("slash", { validator: address, height: BigInt(height), burned });
  return stake > 0n ? [slashed, beginUnbonding(state, address, stake)] : [slashed];
}

/** Burns a share of all that each offender has staked or unbonding, once, and bans it. */
export function punish(state: State, misbehavior: readonly Misbehavior[]): Event[] {
  const events = misbehavior.flatMap((offence) => slash(state, offence));
  if (events.length > 0) removeBanned(state);
  return events;
}
