import { addressOf, fromHex, privateKeyFrom, toHex, utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import {
  DEFAULT_PARAMS,
  followingValidatorSet,
  initialValidatorSet,
  paramsToProto,
  publicKeyFromProto,
  publicKeyToProto,
  SECOND,
  timeToProto,
} from "@quorate/types";
import { signTransaction, stakeAction } from "../src/ledger/client.ts";
import { open } from "./support.ts";

export const CHAIN_ID = "ledger-test";
export const EVIDENCE = { maxAgeNumBlocks: 3n, maxAgeDuration: 5n * SECOND, maxBytes: 1000 };

export function person(seed, type = "ed25519") {
  const key = privateKeyFrom(type, new Uint8Array(32).fill(seed));
  return { ...key, address: toHex(addressOf(key.publicKey)) };
}

export const [alice, bob, first, second, third] = [1, 2, 3, 4, 5].map((seed) => person(seed));

export function genesis(appState = {}, validators = [first, second]) {
  const defaults = {
    accounts: [alice, bob].map(({ address }) => ({ address, balance: "10000" })),
    validators: validators.map(({ address }) => ({ address, owner: alice.address })),
    stake_per_power: "100",
  };
  return {
    chainId: CHAIN_ID,
    consensusParams: paramsToProto({ ...DEFAULT_PARAMS, evidence: EVIDENCE }),
    validators: validators.map((key) => ({ pubKey: publicKeyToProto(key.publicKey), power: 10n })),
    appStateBytes: utf8(JSON.stringify({ ...defaults, ...appState })),
  };
}

/** The ledger, under the engine's own rules for validator updates. */
export class Chain {
  height = 0;
  seconds = 0;

  static async start(appState, validators = [first, second], { disk, snapshots } = {}) {
    const app = await open("ledger", disk ?? createMemoryDisk(), snapshots);
    await app.initChain(genesis(appState, validators));
    const set = initialValidatorSet(validators.map(({ publicKey }) => ({ publicKey, power: 10n })));
    return Object.assign(new Chain(), { app, set });
  }

  get(key) {
    const { value } = this.app.read(key);
    return value.length > 0 ? JSON.parse(Buffer.from(value).toString()) : undefined;
  }

  balance = ({ address }) => Number(this.get(`account/${address}`)?.balance ?? 0);
  nonce = ({ address }) => BigInt(this.get(`account/${address}`)?.nonce ?? 0);
  validator = ({ address }) => this.get(`validator/${address}`);
  power = ({ address }) =>
    Number(this.set.validators.find((each) => toHex(each.address) === address)?.power ?? 0);

  #sign(from, actionFor, { nonce = this.nonce(from), fee = 1n, chainId = CHAIN_ID } = {}) {
    const action = actionFor({ chainId, sender: from.address, nonce });
    return signTransaction(chainId, from, { nonce, fee, action });
  }

  send(from, to, amount, terms) {
    const value = { to: fromHex(to.address), amount: BigInt(amount) };
    return this.#sign(from, () => ({ $case: "send", value }), terms);
  }

  stake(from, validator, amount, terms) {
    const action = (context) =>
      stakeAction(validator, BigInt(amount), { ...context, ...terms?.consent });
    return this.#sign(from, action, terms);
  }

  unstake(from, validator, amount, terms) {
    const value = { validator: fromHex(validator.address), amount: BigInt(amount) };
    return this.#sign(from, () => ({ $case: "unstake", value }), terms);
  }

  async block(txs = [], { offenders = [], seconds = 1, proposer = first } = {}) {
    this.height++;
    this.seconds += seconds;
    this.last = {
      txs,
      height: this.height,
      time: timeToProto(BigInt(this.seconds) * SECOND),
      proposerAddress: fromHex(proposer.address),
      misbehavior: offenders.map(({ address }) => ({
        validator: { address: fromHex(address) },
        height: 1,
      })),
    };
    const response = this.app.finalizeBlock(this.last);
    await this.app.commit();
    const updates = response.validatorUpdates.map(({ pubKey, power }) => ({
      publicKey: publicKeyFromProto(pubKey),
      power,
    }));
    this.set = followingValidatorSet(this.set, updates);
    return response;
  }

  async run(tx) {
    return (await this.block([tx])).txResults[0];
  }
}

export const fieldsOf = ({ type, attributes }) => ({
  type,
  ...Object.fromEntries(attributes.map(({ key, value }) => [key, value])),
});
