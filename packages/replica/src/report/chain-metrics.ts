// These have CometBFT's names, types and meanings, so that its dashboards and alerts keep working.
import { toHex } from "@quorate/crypto";
import { BlockIdFlag, type Commit, type Evidence, SECOND, type ValidatorSet } from "@quorate/types";
import { Counter, Gauge, Histogram, type Registry } from "prom-client";
import type { SealedBlock } from "../chain/sealed-block.ts";
import type { ChainState } from "../chain/state.ts";

const GAUGES = {
  consensus_height: "The height being decided.",
  consensus_latest_block_height: "The height of the latest committed block.",
  consensus_rounds: "The round of the height being decided.",
  consensus_validators: "Validators of the height being decided.",
  consensus_validators_power: "Their power.",
  consensus_missing_validators: "Validators absent from the commit in the latest block.",
  consensus_missing_validators_power: "Their power.",
  consensus_byzantine_validators: "Double votes that the latest block proves.",
  consensus_byzantine_validators_power: "The power behind them.",
  consensus_num_txs: "Transactions in the latest block.",
  consensus_total_txs: "Transactions committed since the start.",
  consensus_block_size_bytes: "The size of the latest block.",
  blocksync_syncing: "1 while this node is behind most of its peers.",
};

const OWN_GAUGES = {
  consensus_validator_power: "This validator's power.",
  consensus_validator_last_signed_height: "The latest block that holds its precommit.",
  consensus_validator_missed_blocks: "Blocks since the start that lack its precommit.",
};

function gauges<Name extends string>(
  helps: Record<Name, string>,
  registry: Registry,
  labelNames: string[],
): Record<Name, Gauge> {
  const entries = Object.entries<string>(helps).map(([name, help]) => [
    name,
    new Gauge({ name: `cometbft_${name}`, help, labelNames, registers: [registry] }),
  ]);
  return Object.fromEntries(entries);
}

export class ChainMetrics {
  readonly #all: Record<keyof typeof GAUGES, Gauge>;
  readonly #own: Record<keyof typeof OWN_GAUGES, Gauge>;
  readonly #ownLabels: { validator_address: string } | undefined;
  readonly #chainBytes: Counter;
  readonly #interval: Histogram;

  constructor(
    registry: Registry,
    private readonly address: Uint8Array | undefined,
  ) {
    const registers = [registry];
    this.#all = gauges(GAUGES, registry, []);
    this.#own = gauges(OWN_GAUGES, registry, ["validator_address"]);
    this.#ownLabels = address && { validator_address: toHex(address) };
    if (this.#ownLabels) this.#own.consensus_validator_missed_blocks.set(this.#ownLabels, 0);
    this.#chainBytes = new Counter({
      name: "cometbft_consensus_chain_size_bytes",
      help: "Bytes of the blocks committed since the start.",
      registers,
    });
    this.#interval = new Histogram({
      name: "cometbft_consensus_block_interval_seconds",
      help: "Time between a block and the one before.",
      registers,
    });
  }

  entered({ height, lastHeight, validators }: ChainState): void {
    this.#all.consensus_height.set(height);
    this.#all.consensus_latest_block_height.set(lastHeight);
    this.#all.consensus_validators.set(validators.size);
    this.#all.consensus_validators_power.set(Number(validators.totalPower));
    if (!this.address || !this.#ownLabels) return;
    const power = validators.find(this.address)?.power ?? 0n;
    this.#own.consensus_validator_power.set(this.#ownLabels, Number(power));
  }

  progressed(round: number, isBehind: boolean): void {
    this.#all.consensus_rounds.set(round);
    this.#all.blocksync_syncing.set(Number(isBehind));
  }

  /** `before` is the state on which the block was built. */
  committed({ block, bytes }: SealedBlock, before: ChainState): void {
    this.#all.consensus_num_txs.set(block.txs.length);
    this.#all.consensus_total_txs.inc(block.txs.length);
    this.#all.consensus_block_size_bytes.set(bytes.length);
    this.#chainBytes.inc(bytes.length);
    this.#countOffenders(block.evidence);
    if (!before.lastValidators) return;
    this.#interval.observe(Number(block.header.time - before.lastTime) / Number(SECOND));
    this.#countSigners(block.lastCommit, before.lastValidators);
  }

  #countOffenders(evidence: readonly Evidence[]): void {
    const doubleVotes = evidence.filter((piece) => piece.kind === "duplicate-vote");
    const power = doubleVotes.reduce((sum, { validatorPower }) => sum + validatorPower, 0n);
    this.#all.consensus_byzantine_validators.set(doubleVotes.length);
    this.#all.consensus_byzantine_validators_power.set(Number(power));
  }

  #countSigners({ height, signatures }: Commit, set: ValidatorSet): void {
    const absent = set.validators.filter((_, at) => signatures[at]?.flag === BlockIdFlag.ABSENT);
    const absentPower = absent.reduce((sum, { power }) => sum + power, 0n);
    this.#all.consensus_missing_validators.set(absent.length);
    this.#all.consensus_missing_validators_power.set(Number(absentPower));
    const index = this.address && set.indexOf(this.address);
    if (index === undefined || !this.#ownLabels) return;
    if (signatures[index]?.flag === BlockIdFlag.COMMIT) {
      this.#own.consensus_validator_last_signed_height.set(this.#ownLabels, height + 1);
    } else {
      this.#own.consensus_validator_missed_blocks.inc(this.#ownLabels);
    }
  }
}
