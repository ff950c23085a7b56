import { canonicalJson, NEW_ACCOUNT, type Slot, slots } from "@quorate/apps/ledger";
import { UserError } from "@quorate/runtime";
import { fetchValue } from "../commands/client-calls.ts";
import { parseJsonOrUndefined } from "../http.ts";
import { print } from "../output.ts";
import { resolveAddress } from "./key-files.ts";

export interface ReadFlags {
  readonly node: URL;
  readonly home: string;
  readonly json?: boolean;
}

function noLedger(node: URL): UserError {
  return new UserError(`${node.origin} does not run the ledger application, or is still syncing`);
}

export async function read<Value>(node: URL, slot: Slot<Value>): Promise<Value | undefined> {
  const bytes = await fetchValue(node, slot.key);
  if (bytes.length === 0) return undefined;
  const parsed = slot.schema.safeParse(parseJsonOrUndefined(bytes.toString()));
  if (!parsed.success) throw noLedger(node);
  return parsed.data;
}

/** Asked first, so that another application's silence is not taken for an empty account. */
export async function readParams(node: URL) {
  const params = await read(node, slots.params);
  if (params === undefined) throw noLedger(node);
  return params;
}

export async function readValidator(node: URL, address: string) {
  const validator = await read(node, slots.validator(address));
  if (validator === undefined) throw new UserError(`${address} is no validator: it has no stake`);
  return validator;
}

export async function showBalance(account: string, flags: ReadFlags): Promise<void> {
  const address = resolveAddress(flags.home, account);
  await readParams(flags.node);
  const { balance, nonce } = (await read(flags.node, slots.account(address))) ?? NEW_ACCOUNT;
  print(flags.json ? canonicalJson({ address, balance, nonce }) : String(balance));
}

export async function showStakes(named: string | undefined, flags: ReadFlags): Promise<void> {
  const only = named === undefined ? undefined : resolveAddress(flags.home, named);
  await readParams(flags.node);
  const members = (await read(flags.node, slots.members)) ?? [];
  const powers = new Map(members.map(({ address, power }) => [address, power]));
  const validators = [];
  for (const address of only ? [only] : powers.keys()) {
    const { owner, stake, unbonding, banned } = await readValidator(flags.node, address);
    validators.push({ address, owner, power: powers.get(address) ?? 0n, stake, unbonding, banned });
  }
  if (flags.json) return print(canonicalJson({ validators }));
  for (const { address, owner, power, stake, unbonding, banned } of validators) {
    const leaving = unbonding.reduce((total, { amount }) => total + amount, 0n);
    const amounts = `power ${power}  stake ${stake}  unbonding ${leaving}`;
    print(`${address}  ${amounts}  owner ${owner}${banned ? "  banned" : ""}`);
  }
}
