import { concatBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import { ResponseFinalizeBlock, ResponseQuery, TxResult } from "@quorate/proto/abci";
import { ChainDefinition, RoundStateReply, RoundStep } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { TestChain } from "@quorate/testkit";
import { CallError, createLocalSite, topics } from "@quorate/transport";
import {
  commitToProto,
  headerToProto,
  paramsToProto,
  publicKeyToProto,
  timeToProto,
  txHash,
  validatorSetToProto,
} from "@quorate/types";

export const txResult = (fields = {}) => ({ ...TxResult.decode(NO_BYTES), ...fields });
export const accepted = (fields = {}) => ({ refusal: "", result: txResult(fields) });

const NODE = {
  id: "ab".repeat(20),
  moniker: "scripted",
  listenAddress: "tcp://127.0.0.1:26656",
  channels: [0x20, 0x2a],
};

/** A replica and a mempool that do what a test tells them to. */
export class ScriptedSite {
  readonly site;
  readonly responses = new Map();
  /** The name of each call that the replica got. */
  readonly reads: string[] = [];
  readonly submits = [];
  readonly queries = [];
  peers = [];
  statusFields = {};
  queryFields = {};
  /** As the replica sends it. */
  fork = undefined;
  polkas = [];
  readonly questions = [];
  showCommit = (_commit): unknown => {
    throw new CallError("invalid", "the commit is for this node's own block");
  };
  roundFields = {};
  recording = "first";
  readonly roundEvents = [];
  /** How many blocks the replica is behind the chain. */
  lag = 0;
  prunedBelow = 0;
  admit = (_tx: Uint8Array) => accepted({ gasWanted: 1n });
  /** Awaited before each call is answered. */
  beforeRead = (_name: string): unknown => undefined;
  beforeSubmit = (_request): unknown => undefined;
  stopReplica;
  stopMempool;

  constructor(
    readonly chain = new TestChain(),
    clock = undefined,
  ) {
    this.site = createLocalSite({ clock });
    this.startReplica();
    this.startMempool();
  }

  get height() {
    return this.chain.height - this.lag;
  }

  get lowest() {
    return Math.max(this.chain.genesis.initialHeight, this.prunedBelow);
  }

  /** Each result's log names its block and its place there. */
  commit(txs: string[] = [], { announce = true, response = {}, ...options } = {}) {
    const { height } = this.chain.addBlock({ txs: txs.map(utf8), ...options }).header;
    const txResults = txs.map((_, index) => txResult({ log: `${height}/${index}` }));
    this.responses.set(height, { txResults, ...response });
    if (announce) this.site.bus.publish(topics.blockCommitted, { height });
    return height;
  }

  startReplica() {
    const methods = Object.entries(this.replica()).map(([name, method]) => [
      name,
      async (request) => {
        this.reads.push(name);
        await this.beforeRead(name);
        return method(request);
      },
    ]);
    this.stopReplica = this.site.serve(ChainDefinition, Object.fromEntries(methods));
  }

  startMempool() {
    this.stopMempool = this.site.serve(MempoolDefinition, {
      submit: async (request) => {
        this.submits.push(request);
        await this.beforeSubmit(request);
        const admissions = request.txs.map((tx) => this.admit(tx));
        if (!request.skipResults) return { admissions };
        return { admissions: admissions.map(({ refusal }) => ({ refusal, result: undefined })) };
      },
      size: () => ({ count: 2, bytes: 30 }),
      attach: () => ({ message() {}, closed() {} }),
    });
  }

  private resolve(asked: number, latest = this.height) {
    const height = asked || latest;
    const { lowest } = this;
    if (height >= lowest && height <= latest) return height;
    throw new CallError(
      "not-found",
      height > latest
        ? `height ${height} must be less than or equal to the current blockchain height ${latest}`
        : `height ${height} is not available, lowest height is ${lowest}`,
    );
  }

  private meta(height: number) {
    if (this.height < this.chain.genesis.initialHeight) return undefined;
    const { blockId, bytes, block } = this.chain.at(height);
    return {
      blockId,
      blockSize: bytes.length,
      header: headerToProto(block.header),
      numTxs: block.txs.length,
    };
  }

  private replica() {
    const { chain } = this;
    return {
      status: () => ({
        node: NODE,
        chainId: chain.chainId,
        appVersion: 1n,
        earliest: this.meta(this.lowest),
        latest: this.meta(this.height),
        catchingUp: false,
        validatorKey: publicKeyToProto(chain.keys[0].publicKey),
        validatorPower: 10n,
        forkHeight: this.fork?.first.height,
        ...this.statusFields,
      }),
      peers: () => ({ peers: this.peers.map((peer) => ({ node: NODE, ...peer })) }),
      block: ({ height }) => {
        const { blockId, bytes } = chain.at(this.resolve(height));
        return { blockId, block: bytes };
      },
      blockMetas: ({ first, last }) => ({
        metas: Array.from({ length: last - first + 1 }, (_, index) => this.meta(first + index)),
      }),
      commit: ({ height }) => {
        const { header, commit } = chain.at(this.resolve(height));
        const signedHeader = { header: headerToProto(header), commit: commitToProto(commit) };
        return { signedHeader, canonical: header.height < this.height };
      },
      results: (request) => {
        const height = this.resolve(request.height);
        const fields = { ...ResponseFinalizeBlock.decode(NO_BYTES), ...this.responses.get(height) };
        const txHashes = concatBytes(chain.at(height).block.txs.map(txHash));
        return { height, response: ResponseFinalizeBlock.encode(fields).finish(), txHashes };
      },
      validators: (request) => {
        const height = this.resolve(request.height, this.height + 1);
        return { height, validators: validatorSetToProto(chain.validatorsAt(height)) };
      },
      params: ({ height }) => ({
        height: this.resolve(height, this.height + 1),
        params: paramsToProto(chain.genesis.params),
      }),
      appInfo: () => ({
        data: "{}",
        version: "2.0.0",
        appVersion: 1n,
        lastBlockHeight: this.height,
        lastBlockAppHash: new Uint8Array(8),
      }),
      appQuery: (query) => {
        this.queries.push(query);
        const found = { key: query.data, height: this.height };
        return { ...ResponseQuery.decode(NO_BYTES), ...found, ...this.queryFields };
      },
      fork: () => ({ fork: this.fork }),
      showCommit: (commit) => {
        this.fork = this.showCommit(commit);
        return { fork: this.fork };
      },
      justifications: (question) => {
        this.questions.push(question);
        return { height: question.height, polkas: this.polkas };
      },
      committedEvidence: () => ({ hashes: [] }),
      roundState: () => {
        const height = this.height + 1;
        const set = chain.validatorsAt(height);
        return {
          ...RoundStateReply.decode(NO_BYTES),
          height,
          step: RoundStep.NEW_HEIGHT,
          commitRound: -1,
          startTime: timeToProto(chain.genesis.time),
          lastBlockTime: timeToProto(chain.genesis.time),
          validators: validatorSetToProto(set),
          proposer: { address: set.proposer.address, index: set.indexOf(set.proposer.address) },
          ...this.roundFields,
        };
      },
      roundEvents: ({ recording, next }) => ({
        events: recording === this.recording ? this.roundEvents.slice(next) : [],
        cursor: { recording: this.recording, next: this.roundEvents.length },
        missed: recording !== "" && recording !== this.recording,
      }),
    };
  }
}
