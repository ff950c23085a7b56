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
import { printable } from "../http.ts";
import { addressOfKey, asAddress, keyFileOf, readKeyFile, resolveAddress } from "./key-files.ts";
import { type ReadFlags, read, readParams, readValidator } from "./reads.ts";

/** The least fee is the node's word, so a larger one is paid only if the user names it. */
const MAX_UNASKED_FEE = 10_000n;

interface SigningFlags extends ReadFlags, TxFlags {
  readonly from: string;
  readonly fee?: bigint;
  readonly nonce?: bigint;
  readonly chainId?: string;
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
    throw new UserError(`--chain-id: ${flags.node.origin} is on the chain ${printable(chainId)}`);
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
  if (isPresent(configFileOf(resolve(home)))) return loadConfig(resolve(home)).privValidatorKeyFile;
  throw new UserError(`${home} is no node's home; name the validator with --validator`);
}

async function stakedKey(node: URL, address: string): Promise<PublicKey> {
  const key = publicKeyOf(await readValidator(node, address));
  if (toHex(addressOf(key)) === address) return key;
  throw new UserError(`${node.origin} gave another validator's key for ${address}`);
}

export function send(recipient: string, amount: bigint, flags: SigningFlags): Promise<void> {
  const to = fromHex(resolveAddress(flags.home, recipient));
  return signAndSubmit(flags, () => ({ $case: "send", value: { to, amount } }));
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
