// What the ledger keeps in its tree. Keys are text and values are JSON, so that any client can read
// and prove them. Addresses are in upper-case hex, and whole numbers in quotes.
import { z } from "zod";

const whole = z
  .string()
  .regex(/^-?\d{1,40}$/)
  .transform(BigInt);
const address = z.string().regex(/^[0-9A-F]{40}$/);

const account = z.object({ balance: whole, nonce: whole }).readonly();
export type Account = z.infer<typeof account>;
export const NEW_ACCOUNT: Account = { balance: 0n, nonce: 0n };

const validator = z
  .object({
    keyType: z.enum(["ed25519", "secp256k1"]),
    key: z.base64(),
    owner: address,
    stake: whole,
    /** Oldest first, each with the height at which it was unstaked. */
    unbonding: z.array(z.object({ amount: whole, height: whole })),
    /** It has been slashed, and may never validate again. */
    banned: z.boolean(),
  })
  .readonly();
export type Validator = z.infer<typeof validator>;

const members = z.array(z.object({ address, power: whole }).readonly()).readonly();
export type Members = z.infer<typeof members>;

const params = z.object({
  chainId: z.string(),
  keyTypes: z.array(z.string()),
  maxValidators: whole,
  minFee: whole,
  slashPercent: whole,
  stakePerPower: whole,
  unbondingBlocks: whole,
  unbondingNanos: whole,
});
export type Params = z.infer<typeof params>;

/** `since` is the time of the last block that the stake voted on, once that block has come. */
const queued = z.object({ since: whole.nullable() });

/** A key of the tree, and the form of its value. */
export interface Slot<Value> {
  readonly key: string;
  readonly schema: z.ZodType<Value>;
}

const slot = <Value>(key: string, schema: z.ZodType<Value>): Slot<Value> => ({ key, schema });

export const QUEUE_PREFIX = "unbonding/";

/** Padded, so that the queue is in the order of heights. */
export function queuePrefixAt(height: bigint): string {
  return `${QUEUE_PREFIX}${String(height).padStart(16, "0")}/`;
}

export const slots = {
  params: slot("params", params),
  supply: slot("supply", whole),
  members: slot("validators", members),
  account: (owner: string) => slot(`account/${owner}`, account),
  validator: (name: string) => slot(`validator/${name}`, validator),
  queued: (height: bigint, name: string) => slot(queuePrefixAt(height) + name, queued),
};

/** Without spaces, and with the members of an object sorted, since these bytes are hashed. */
export function canonicalJson(value: unknown): string {
  if (typeof value === "bigint") return `"${value}"`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(",")}]`;
  const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${fields.map(([name, field]) => `"${name}":${canonicalJson(field)}`).join(",")}}`;
}
