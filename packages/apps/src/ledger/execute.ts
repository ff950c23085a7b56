import { txResult } from "@quorate/abci";
import { ADDRESS_BYTES, toHex } from "@quorate/crypto";
import type { Event, TxResult } from "@quorate/proto/abci";
import type { Send } from "@quorate/proto/ledger";
import { checkLength, InvalidDataError } from "@quorate/types";
import { event } from "./events.ts";
import { slots } from "./records.ts";
import { CODE, Refusal, refuse } from "./refusal.ts";
import type { Signatures } from "./signatures.ts";
import { stake, unstake } from "./staking.ts";
import type { State } from "./state.ts";
import { decodeTransaction, type Transaction } from "./transaction.ts";

function requireFunds(state: State, sender: string, needed: bigint): void {
  const { balance } = state.account(sender);
  if (balance < needed) refuse("lowBalance", `${sender} has ${balance}, but needs ${needed}`);
}

/** The signature comes last, as a bad one costs more than everything else. */
function authorize(state: State, signatures: Signatures, tx: Transaction): void {
  const { chainId, minFee } = state.params;
  const { nonce } = state.account(tx.sender);
  if (tx.fee < minFee) refuse("lowFee", `the fee is ${tx.fee}, expected at least ${minFee}`);
  if (tx.nonce !== nonce) refuse("wrongNonce", `the nonce is ${tx.nonce}, expected ${nonce}`);
  requireFunds(state, tx.sender, tx.fee);
  if (!signatures.isValid(chainId, tx)) {
    refuse("badSignature", `the signature is not the sender's for the chain ${chainId}`);
  }
}

function send(state: State, sender: string, { to, amount }: Send): Event[] {
  checkLength(to, ADDRESS_BYTES, "the recipient's address");
  const recipient = toHex(to);
  state.credit(sender, -amount);
  state.credit(recipient, amount);
  return [event("transfer", { sender, recipient, amount })];
}

/** An action that is refused has changed nothing. One that is not has left enough for the fee. */
function act(state: State, tx: Transaction): Event[] {
  const { sender, action, fee } = tx;
  if (action.value.amount === 0n) refuse("malformed", "the amount is 0");
  if (action.$case === "unstake") return unstake(state, sender, action.value);
  requireFunds(state, sender, action.value.amount + fee);
  return action.$case === "send"
    ? send(state, sender, action.value)
    : stake(state, tx, action.value);
}

function charge(state: State, { sender, fee, nonce }: Transaction): Event {
  const balance = state.account(sender).balance - fee;
  state.set(slots.account(sender), { balance, nonce: nonce + 1n });
  return event("tx", { sender, nonce, fee });
}

function failure(error: unknown): TxResult {
  if (error instanceof Refusal) return txResult({ code: error.code, log: error.log });
  if (!(error instanceof InvalidDataError)) throw error;
  return txResult({ code: CODE.malformed, log: `not a ledger transaction: ${error.message}` });
}

/** For CheckTx: a transaction that fails changes nothing, so its nonce is free for another. */
export function admit(state: State, signatures: Signatures, bytes: Uint8Array): TxResult {
  try {
    const tx = decodeTransaction(bytes);
    authorize(state, signatures, tx);
    act(state, tx);
    charge(state, tx);
    return txResult({ gasWanted: 1n });
  } catch (error) {
    return failure(error);
  }
}

/** For a block: once it is authorized, a transaction pays and uses its nonce even if it fails. */
export function execute(
  state: State,
  signatures: Signatures,
  bytes: Uint8Array,
): { result: TxResult; fee: bigint } {
  let tx: Transaction;
  let result: TxResult;
  try {
    tx = decodeTransaction(bytes);
    authorize(state, signatures, tx);
  } catch (error) {
    return { result: failure(error), fee: 0n };
  }
  try {
    result = txResult({ events: act(state, tx) });
  } catch (error) {
    result = failure(error);
  }
  result.events.unshift(charge(state, tx));
  return { result, fee: tx.fee };
}
