import type { Settings } from "@quorate/protocols/zlb";
import { type Conditions, nodesOf } from "../../conditions.ts";
import { membersOf } from "./faults.ts";

export const FIRST_CHAIN = "genesis";
export const COIN_VALUE = 100;
export const STAKE = 125;

/** Each block pays the oldest coin to a new shop, so every fork spends a coin twice. */
export function settingsOf(conditions: Conditions, printed?: string): Settings {
  const members = membersOf(conditions);
  return {
    delayMs: conditions.delayMs[1],
    committee: { chain: FIRST_CHAIN, members, pool: nodesOf(conditions).slice(members.length) },
    coins: new Map([["first coin", { account: "customer", value: COIN_VALUE }]]),
    stake: STAKE,
    payments: ({ unspent }, payload) =>
      [...unspent].slice(0, 1).map(([coin, { value }]) => ({
        inputs: [{ coin, value }],
        outputs: [{ account: `shop ${payload}`, value }],
      })),
    printed,
  };
}
