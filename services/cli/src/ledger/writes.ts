import { resolve } from "node:path";
import {
  type Action,
  NEW_ACCOUNT,
  publicKeyOf,
  signTransaction,
  slots,
  stakeAction,
} from "@quorate/apps/ledger";
import { addressOf, fromHex, type PublicKey, toHex } from "@quorate/crypto";
import { loadConfig, UserError } from "@quorate/runtime";
import { submit, type TxFlags } from "../commands/client-calls.ts";
import { configFileOf, isPresent } from "../home/files.ts";
import {
  addressOfKey,
  asAddress,
  keyFileOf,
  keyNamesIn,
  readKeyFile,
  resolveAddress,
} from "./key-files.ts";
import { type ReadFlags, read, readParams, readValidator } from "./reads.ts";

/** The least fee is the node's word, so a larger one is paid only if the user names it. */
const MAX_UNASKED_FEE = 10_000n;

interface SigningFlags extends ReadFlags, TxFlags {
  readonly from: string;
  readonly fee?: bigint;
  readonly nonce?: bigint;
  readonly chainId?: string;
}

interface SendFlags extends SigningFlags {
  readonly newAccount?: boolean;
}

interface StakingFlags extends SigningFlags {
  readonly validator?: string;
}

type ActionFor = (context: Parameters<typeof stakeAction>[2]) => Action | Promise<Action>;

async function signAndSubmit(flags: SigningFlags, actionFor: ActionFor): Promise<void> {
  const key = readKeyFile(keyFileOf(flags.home, flags.from));
  const sender = addressOfKey(key);
  const { chainId, minFee } = await readParams(flags.node);
  if (flags.chainId !== undefined && flags.chainId !== chainId) {
    throw new UserError(`--chain-id: ${flags.node.origin} is on the chain ${chainId}`);
  }
  if (flags.fee === undefined && (minFee < 0n || minFee > MAX_UNASKED_FEE)) {
    throw new UserError(`the node asks a fee of ${minFee}; pass --fee ${minFee} to pay it`);
  }
  const nonce =
    flags.nonce ?? ((await read(flags.node, slots.account(sender))) ?? NEW_ACCOUNT).nonce;
  const action = await actionFor({ chainId, sender, nonce });
  await submit(signTransaction(chainId, key, { nonce, fee: flags.fee ?? minFee, action }), flags);
}

function validatorNamedBy({ validator, home }: StakingFlags): string {
  if (validator !== undefined) return validator;
  const advice = "name the validator with --validator";
  if (!isPresent(configFileOf(resolve(home)))) {
    throw new UserError(`${home} is no node's home; ${advice}`);
  }
  const { privValidatorKeyFile, privValidatorLaddr } = loadConfig(resolve(home));
  if (privValidatorLaddr === undefined) return privValidatorKeyFile;
  // Power staked on the unused key would be absent, and could halt the chain.
  throw new UserError(`${home} signs with a remote signer, not with its key file; ${advice}`);
}

async function stakedKey(node: URL, address: string): Promise<PublicKey> {
  const key = publicKeyOf(await readValidator(node, address));
  if (toHex(addressOf(key)) === address) return key;
  throw new UserError(`${node.origin} gave another validator's key for ${address}`);
}

/** An address has no checksum, but a mistyped one is nobody's account or key. */
async function requireKnown(address: string, { node, home }: ReadFlags): Promise<void> {
  if (await read(node, slots.account(address))) return;
  for (const name of await keyNamesIn(home)) {
    if (addressOfKey(readKeyFile(keyFileOf(home, name))) === address) return;
  }
  throw new UserError(
    `${address} has no account yet, and funds sent to a mistyped address are lost; ` +
      "check every digit, then pass --new-account",
  );
}

export function send(recipient: string, amount: bigint, flags: SendFlags): Promise<void> {
  const address = resolveAddress(flags.home, recipient);
  return signAndSubmit(flags, async () => {
    if (asAddress(recipient) && !flags.newAccount) await requireKnown(address, flags);
    return { $case: "send", value: { to: fromHex(address), amount } };
  });
}

export function stake(amount: bigint, flags: StakingFlags): Promise<void> {
  const named = validatorNamedBy(flags);
  const address = asAddress(named);
  return signAndSubmit(flags, async (context) => {
    const key = address
      ? await stakedKey(flags.node, address)
      : readKeyFile(keyFileOf(flags.home, named));
    return stakeAction(key, amount, context);
  });
}

export function unstake(amount: bigint, flags: StakingFlags): Promise<void> {
  const validator = fromHex(resolveAddress(flags.home, validatorNamedBy(flags)));
  return signAndSubmit(flags, () => ({ $case: "unstake", value: { validator, amount } }));
}
