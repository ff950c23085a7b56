import { addressOf, toHex } from "@quorate/crypto";
import type { RequestInitChain } from "@quorate/proto/abci";
import { nearestKey } from "@quorate/runtime";
import {
  check,
  fromJson,
  InvalidDataError,
  MAX_TOTAL_POWER,
  MAX_VALIDATORS,
  paramsFromProto,
  publicKeyFromProto,
} from "@quorate/types";
import { z } from "zod";
import { slots } from "./records.ts";
import { newValidator } from "./staking.ts";
import type { State } from "./state.ts";

const MAX_AMOUNT = 2n ** 64n - 1n;

function quoted(least: bigint, most: bigint): z.ZodType<bigint, string> {
  const error = `expected a whole number in quotes, from "${least}" to "${most}"`;
  return z
    .string({ error })
    .refine(
      (text) => /^\d{1,20}$/.test(text) && BigInt(text) >= least && BigInt(text) <= most,
      error,
    )
    .transform(BigInt);
}

/** Strict, as a misspelt key would otherwise start the chain with a default. */
function object<Shape extends z.ZodRawShape>(shape: Shape) {
  const expected = `expected an object with the keys ${Object.keys(shape).join(", ")}`;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key ${JSON.stringify(issue.keys[0])}, ${expected}; the nearest is ${nearestKey(issue.keys[0] ?? "", Object.keys(shape))}`
        : expected,
  });
}

const NO_ADDRESS = "expected an address of 40 hex digits";
const address = z
  .string(NO_ADDRESS)
  .regex(/^(0x)?[0-9a-f]{40}$/i, NO_ADDRESS)
  .transform((text) => text.slice(-40).toUpperCase());

const appStateSchema = object({
  accounts: z
    .array(object({ address, balance: quoted(0n, MAX_AMOUNT) }), "expected a list")
    .default([]),
  validators: z.array(object({ address, owner: address }), "expected a list").default([]),
  min_fee: quoted(0n, MAX_AMOUNT).default(1n),
  stake_per_power: quoted(1n, MAX_AMOUNT).default(1_000_000n),
  max_validators: quoted(1n, BigInt(MAX_VALIDATORS)).default(200n),
  slash_percent: quoted(0n, 100n).default(5n),
});

type AppState = z.infer<typeof appStateSchema>;

function parseAppState(bytes: Uint8Array): AppState {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes) || "null");
  } catch {
    throw new InvalidDataError("app_state: not valid JSON");
  }
  return fromJson(appStateSchema, json ?? {}, "app_state");
}

/** Gives the total of the balances. */
function addAccounts(state: State, { accounts }: AppState): bigint {
  let total = 0n;
  for (const [index, { address, balance }] of accounts.entries()) {
    const slot = slots.account(address);
    check(!state.get(slot), `app_state.accounts[${index}].address: ${address} is listed twice`);
    state.set(slot, { balance, nonce: 0n });
    total += balance;
  }
  return total;
}

/** Gives the total of the stakes. */
function addValidators(state: State, appState: AppState, request: RequestInitChain): bigint {
  const count = request.validators.length;
  check(count > 0, "validators: the ledger needs at least one in the genesis");
  check(
    count <= appState.max_validators,
    `app_state.max_validators: is ${appState.max_validators}, but the genesis has ${count}`,
  );
  const { pubKeyTypes } = paramsFromProto(request.consensusParams).validator;
  const members = request.validators.map(({ pubKey, power }) => {
    const key = publicKeyFromProto(pubKey);
    const address = toHex(addressOf(key));
    // CometBFT starts with such a validator, and then halts at the first change of its power.
    check(
      pubKeyTypes.includes(key.type),
      `validators: the key of ${address} is ${key.type}, but pub_key_types has only ${pubKeyTypes}`,
    );
    state.set(
      slots.validator(address),
      newValidator(key, address, power * appState.stake_per_power),
    );
    return { address, power };
  });
  // Engines differ in the order in which they pass them.
  members.sort((a, b) => (a.address < b.address ? -1 : 1));
  state.set(slots.members, members);
  const named = new Set<string>();
  for (const [index, { address, owner }] of appState.validators.entries()) {
    const place = `app_state.validators[${index}].address`;
    const validator = state.get(slots.validator(address));
    check(validator !== undefined, `${place}: ${address} is not among the genesis validators`);
    check(!named.has(address), `${place}: ${address} is listed twice`);
    named.add(address);
    state.set(slots.validator(address), { ...validator, owner });
  }
  return members.reduce((total, { power }) => total + power * appState.stake_per_power, 0n);
}

/** Fills an empty state, or throws an `InvalidDataError` that names the field at fault. */
export function applyGenesis(state: State, request: RequestInitChain): void {
  const appState = parseAppState(request.appStateBytes);
  const { evidence, validator } = paramsFromProto(request.consensusParams);
  const supply = addAccounts(state, appState) + addValidators(state, appState, request);
  // The supply never grows, so no later staking can pass the engine's limit on total power.
  const stakeLimit = MAX_TOTAL_POWER * appState.stake_per_power;
  const limit = stakeLimit < MAX_AMOUNT ? stakeLimit : MAX_AMOUNT;
  check(
    supply <= limit,
    `app_state: balances and stakes total ${supply}, expected at most ${limit}`,
  );
  state.set(slots.supply, supply);
  state.set(slots.params, {
    chainId: request.chainId,
    keyTypes: [...validator.pubKeyTypes],
    maxValidators: appState.max_validators,
    minFee: appState.min_fee,
    slashPercent: appState.slash_percent,
    stakePerPower: appState.stake_per_power,
    unbondingBlocks: evidence.maxAgeNumBlocks,
    unbondingNanos: evidence.maxAgeDuration,
  });
}
