// Stake that leaves at height H still votes at H+1. It is paid out only when evidence from H+1 has
// expired, which takes both the blocks and the time of the chain's evidence parameters.
import type { Event } from "@quorate/proto/abci";
import { event } from "./events.ts";
import { knownValidator } from "./members.ts";
import { QUEUE_PREFIX, queuePrefixAt, slots } from "./records.ts";
import type { State } from "./state.ts";

/** It bounds a validator's record. One more joins the newest, whose wait then starts again. */
const MAX_ENTRIES = 16;

/** After a long halt many fall due at once. The rest wait for the next block. */
const PAYOUTS_PER_BLOCK = 1000;

export function beginUnbonding(state: State, address: string, amount: bigint): Event {
  const { height } = state;
  const validator = knownValidator(state, address);
  const unbonding = [...validator.unbonding];
  const joins = unbonding.at(-1)?.height === height || unbonding.length >= MAX_ENTRIES;
  const joined = joins ? unbonding.pop() : undefined;
  if (joined) state.set(slots.queued(joined.height, address), undefined);
  unbonding.push({ amount: amount + (joined?.amount ?? 0n), height });
  state.set(slots.queued(height, address), { since: null });
  state.set(slots.validator(address), { ...validator, stake: validator.stake - amount, unbonding });
  return event("unstake", { validator: address, owner: validator.owner, amount });
}

function* queue(state: State, prefix: string) {
  for (const key of state.committedKeys(prefix)) {
    const [, digits = "", address = ""] = key.split("/");
    const height = BigInt(digits);
    const entry = state.get(slots.queued(height, address));
    if (entry) yield { height, address, since: entry.since };
  }
}

function payOut(state: State, address: string, height: bigint): Event {
  const validator = knownValidator(state, address);
  const { owner, stake, banned } = validator;
  const [oldest, ...unbonding] = validator.unbonding;
  if (oldest?.height !== height) throw new Error(`the unbonding of ${address} is out of order`);
  const isGone = stake === 0n && unbonding.length === 0 && !banned;
  state.set(slots.validator(address), isGone ? undefined : { ...validator, unbonding });
  state.set(slots.queued(height, address), undefined);
  state.credit(owner, oldest.amount);
  return event("unbonded", { validator: address, owner, amount: oldest.amount });
}

/** Starts the clock of the last block's entries, and pays out those that are due. */
export function advanceUnbonding(state: State, time: bigint): Event[] {
  for (const { height, address } of queue(state, queuePrefixAt(state.height - 1n))) {
    state.set(slots.queued(height, address), { since: time });
  }
  const { unbondingBlocks, unbondingNanos } = state.params;
  const events: Event[] = [];
  for (const { height, address, since } of queue(state, QUEUE_PREFIX)) {
    if (state.height - (height + 1n) <= unbondingBlocks) break;
    if (since === null || time - since <= unbondingNanos) break;
    if (events.push(payOut(state, address, height)) === PAYOUTS_PER_BLOCK) break;
  }
  return events;
}
