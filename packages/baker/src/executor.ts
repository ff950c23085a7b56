import { addressOf, NO_BYTES } from "@quorate/crypto";
import type * as abci from "@quorate/proto/abci";
import { type AppConnection, INFO_REQUEST, initChainRequest } from "@quorate/replica";
import { UserError } from "@quorate/runtime";
import { type Genesis, MILLISECOND, timeToProto } from "@quorate/types";
import type { Receipt } from "./receipts.ts";
import type { BakerStore, Decided } from "./store.ts";

interface Answer {
  readonly validators: readonly abci.ValidatorUpdate[];
  readonly consensusParams: unknown;
}

/** To go on would leave the application believing in a change that never happened. */
function requireNoChange(call: string, { validators, consensusParams }: Answer): void {
  if (validators.length === 0 && consensusParams === undefined) return;
  const what = validators.length > 0 ? "validators" : "consensus parameters";
  throw new UserError(
    `the application changes the ${what} in ${call}, but a baker keeps those of the genesis`,
  );
}

/** Gives the application each decided value, once that is durable. */
export class Executor {
  appHash: Uint8Array = NO_BYTES;
  appVersion = 0n;
  /** The last level that the application has committed. */
  height = 0;

  constructor(
    private readonly genesis: Genesis,
    private readonly app: AppConnection,
    private readonly store: BakerStore,
    private readonly onCommitted: (tx: Uint8Array, receipt: Receipt) => void,
  ) {}

  /** Finds where the application is, and starts its chain if it has none. */
  async shakeHands(): Promise<void> {
    const info = await this.app.call("Info", (it) => it.info(INFO_REQUEST));
    if (info.lastBlockHeight > this.store.durableLevel) {
      throw new UserError(
        `the application is at height ${info.lastBlockHeight}, but the stored chain only at ` +
          `${this.store.durableLevel}: restore the chain's data, or reset the application`,
      );
    }
    this.height = info.lastBlockHeight;
    this.appHash = info.lastBlockAppHash;
    this.appVersion = info.appVersion;
    if (this.height > 0) return;
    const request = initChainRequest(this.genesis);
    const answer = await this.app.call("InitChain", (it) => it.initChain(request));
    requireNoChange("InitChain", answer);
    this.appHash = answer.appHash;
  }

  get isBehind(): boolean {
    return this.height < this.store.durableLevel;
  }

  async executeNext(): Promise<void> {
    const height = this.height + 1;
    const request = this.#request(height, this.store.decided(height));
    const answer = await this.app.call("FinalizeBlock", (it) => it.finalizeBlock(request));
    requireNoChange(`FinalizeBlock at height ${height}`, {
      validators: answer.validatorUpdates,
      consensusParams: answer.consensusParamUpdates,
    });
    await this.app.commit(height);
    this.height = height;
    this.appHash = answer.appHash;
    for (const [index, result] of answer.txResults.entries()) {
      this.onCommitted(request.txs[index] as Uint8Array, { height, result });
    }
  }

  /** Bakers may hold different certificates for one value, so the application is shown none. */
  #request(height: number, { hash, timeMs, author, txs }: Decided): abci.RequestFinalizeBlock {
    const proposer = this.genesis.validators[author];
    return {
      txs: [...txs],
      hash,
      height,
      time: timeToProto(BigInt(timeMs) * MILLISECOND),
      proposerAddress: proposer ? addressOf(proposer.publicKey) : NO_BYTES,
      decidedLastCommit: { round: 0, votes: [] },
      misbehavior: [],
      nextValidatorsHash: NO_BYTES,
    };
  }
}
