import { NO_BYTES, type PrivateKey } from "@quorate/crypto";
import {
  type Block,
  type BlockId,
  type Commit,
  type ConsensusParams,
  commitHash,
  DEFAULT_PARAMS,
  dataHash,
  EMPTY_COMMIT,
  type Evidence,
  encodeBlock,
  evidenceListHash,
  extensionsEnabled,
  followingValidatorSet,
  type Genesis,
  type Header,
  headerHash,
  initialValidatorSet,
  medianTime,
  PROTOCOL,
  paramsHash,
  parseTime,
  partSetHeaderOf,
  resultsHash,
  SECOND,
  type SignedHeader,
  txHash,
  type Validator,
  type ValidatorSet,
  withoutExtensions,
  ZERO_BLOCK_ID,
} from "@quorate/types";
import { signCommit, type Turnout, testKeys } from "./chain-signing.ts";

type TxResults = Parameters<typeof resultsHash>[0];

export interface TestChainOptions {
  readonly chainId?: string;
  /** The genesis validators. Four test keys if left out. */
  readonly keys?: readonly PrivateKey[];
  /** In the order of `keys`. A power left out is 10. */
  readonly powers?: readonly bigint[];
  readonly genesisTime?: bigint;
  readonly initialHeight?: number;
  readonly params?: ConsensusParams;
  /** The application's hash before the first block. */
  readonly appHash?: Uint8Array;
}

export interface TestBlockOptions extends Turnout {
  readonly txs?: readonly Uint8Array[];
  readonly evidence?: readonly Evidence[];
  /** They take effect two heights later. A power of zero removes the validator. */
  readonly updates?: readonly { readonly key: PrivateKey; readonly power: bigint }[];
  /** The application's hash after this block. Unchanged if left out. */
  readonly appHash?: Uint8Array;
  /** If left out, every transaction succeeds with no data and no gas. */
  readonly results?: TxResults;
  /** The time until the precommits, and so until the next block. A second if left out. */
  readonly interval?: bigint;
  /** Overrides fields before the block is signed, to make a fork or a faulty block. */
  readonly header?: Partial<Header>;
}

export interface TestBlock extends SignedHeader {
  readonly block: Block;
  readonly blockId: BlockId;
  readonly bytes: Uint8Array;
  readonly validators: ValidatorSet;
  readonly nextValidators: ValidatorSet;
}

const SUCCESS: TxResults[number] = {
  code: 0,
  data: NO_BYTES,
  log: "",
  info: "",
  gasWanted: 0n,
  gasUsed: 0n,
  events: [],
  codespace: "",
};

/** A valid signed chain. The same calls give the same blocks, so a second chain can fork a first. */
export class TestChain {
  readonly chainId: string;
  readonly genesis: Genesis;
  /** The key of everyone who is or was a validator. */
  readonly keys: PrivateKey[];
  readonly blocks: TestBlock[] = [];
  /** From the initial height to two above the latest. */
  private readonly sets: ValidatorSet[];
  private appHash: Uint8Array;
  private lastResultsHash = resultsHash([]);

  constructor(options: TestChainOptions = {}) {
    this.chainId = options.chainId ?? "test-chain";
    this.keys = [...(options.keys ?? testKeys(4))];
    this.appHash = options.appHash ?? NO_BYTES;
    this.genesis = {
      chainId: this.chainId,
      time: options.genesisTime ?? parseTime("2024-01-01T00:00:00.123456789Z"),
      initialHeight: options.initialHeight ?? 1,
      params: options.params ?? DEFAULT_PARAMS,
      validators: this.keys.map(({ publicKey }, index) => {
        return { publicKey, power: options.powers?.[index] ?? 10n, name: `validator-${index}` };
      }),
      appHash: this.appHash,
      appState: NO_BYTES,
    };
    const first = initialValidatorSet(this.genesis.validators);
    this.sets = [first, followingValidatorSet(first, [])];
  }

  /** One below the initial height while there is no block. */
  get height(): number {
    return this.genesis.initialHeight + this.blocks.length - 1;
  }

  at(height: number): TestBlock {
    const block = this.blocks[height - this.genesis.initialHeight];
    if (!block) throw new Error(`the test chain has no block at height ${height}`);
    return block;
  }

  /** Known up to two heights above the latest block. */
  validatorsAt(height: number): ValidatorSet {
    const set = this.sets[height - this.genesis.initialHeight];
    if (!set) throw new Error(`the test chain has no validators at height ${height}`);
    return set;
  }

  addBlock(options: TestBlockOptions = {}): TestBlock {
    const { txs = [], updates = [], interval = SECOND } = options;
    const height = this.height + 1;
    const [validators, nextValidators] = [this.validatorsAt(height), this.validatorsAt(height + 1)];
    const block = this.nextBlock(options);
    const { header } = block;
    const bytes = encodeBlock(block);
    const blockId = { hash: headerHash(header), parts: partSetHeaderOf(bytes) };
    const commit = signCommit(this.chainId, this.keys, validators, {
      ...options,
      height,
      blockId,
      timestamp: header.time + interval,
      extension: extensionsEnabled(this.genesis.params, height) ? NO_BYTES : undefined,
    });

    const changes = updates.map(({ key, power }) => ({ publicKey: key.publicKey, power }));
    this.sets.push(followingValidatorSet(nextValidators, changes));
    this.keys.push(...updates.map(({ key }) => key).filter((key) => !this.keys.includes(key)));
    this.appHash = options.appHash ?? this.appHash;
    this.lastResultsHash = resultsHash(options.results ?? txs.map(() => SUCCESS));
    const added = { block, header, blockId, bytes, commit, validators, nextValidators };
    this.blocks.push(added);
    return added;
  }

  addBlocks(count: number, options: TestBlockOptions = {}): this {
    for (let added = 0; added < count; added++) this.addBlock(options);
    return this;
  }

  private nextBlock({ txs = [], evidence = [], header: overrides }: TestBlockOptions): Block {
    const { params, time } = this.genesis;
    const height = this.height + 1;
    const validators = this.validatorsAt(height);
    const last = this.blocks.at(-1);
    const lastCommit: Commit = last ? withoutExtensions(last.commit) : EMPTY_COMMIT;
    const header: Header = {
      version: { block: PROTOCOL.block, app: params.version.app },
      chainId: this.chainId,
      height,
      time: last ? medianTime(lastCommit, last.validators) : time,
      lastBlockId: last?.blockId ?? ZERO_BLOCK_ID,
      lastCommitHash: commitHash(lastCommit),
      dataHash: dataHash(txs.map(txHash)),
      validatorsHash: validators.hash,
      nextValidatorsHash: this.validatorsAt(height + 1).hash,
      consensusHash: paramsHash(params),
      appHash: this.appHash,
      lastResultsHash: this.lastResultsHash,
      evidenceHash: evidenceListHash(evidence),
      proposerAddress: (validators.proposer as Validator).address,
      ...overrides,
    };
    return { header, txs, evidence, lastCommit };
  }
}
