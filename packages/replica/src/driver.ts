import type { RuleLine } from "@quorate/consensus";
import { addressOf, toHex } from "@quorate/crypto";
import type { Clock, ConsensusConfig, Logger } from "@quorate/runtime";
import { formatBlockId, splitIntoParts, type Vote, votesOf } from "@quorate/types";
import type { AppConnection } from "./app/connection.ts";
import type { Durability } from "./app/durability.ts";
import { executeBlock } from "./app/execute.ts";
import type { SealedBlock } from "./chain/sealed-block.ts";
import type { ChainState } from "./chain/state.ts";
import type { ChainStore } from "./chain/store.ts";
import { validateBlock } from "./chain/validate-block.ts";
import type { Pacer } from "./duties/pacer.ts";
import { Voter, type VoterPorts } from "./duties/voter.ts";
import type { Halt } from "./fork/halt.ts";
import { polkasOf } from "./fork/justifications.ts";
import type { DecidedBlocks } from "./gossip/decided-blocks.ts";
import { ROUNDS_AHEAD, type View } from "./gossip/view.ts";
import { Height, type HeightHost } from "./height/height.ts";
import { LastHeight } from "./height/last-height.ts";
import { Silence } from "./height/silence.ts";
import { timeoutsOf } from "./height/timeouts.ts";
import { requireSoleUse } from "./signing/sole-use.ts";
import type { Tasks } from "./tasks.ts";
import type { Recovered } from "./wal/recovery.ts";
import { restore } from "./wal/restore.ts";

export interface DriverPorts {
  readonly clock: Clock;
  readonly config: ConsensusConfig;
  readonly logger: Logger;
  readonly app: AppConnection;
  readonly store: ChainStore;
  readonly durability: Durability;
  readonly decided: DecidedBlocks;
  readonly tasks: Tasks;
  readonly pacer: Pacer;
  readonly halt: Pick<Halt, "fork">;
  /** Undefined on a node without a key. */
  readonly voting: VoterPorts | undefined;
  /** Whether the current height came by block sync, and the next is at hand. */
  isSyncing(): boolean;
  committed(height: Height, sealed: SealedBlock, round: number, executeMs: number): void;
  conflict(first: Vote, second: Vote): void;
  reached(line: RuleLine): void;
  changed(): void;
}

/** Takes the chain from each height to the next. */
export class Driver implements View {
  current: Height;
  last: LastHeight | undefined;
  /** Why this node cannot follow the chain. It then signs nothing, but still serves reads. */
  divergence: string | undefined;
  #voter: Voter | undefined;
  readonly #host: HeightHost;

  constructor(
    state: ChainState,
    private readonly recovered: Recovered | undefined,
    private readonly ports: DriverPorts,
  ) {
    this.#host = this.#createHost();
    this.last = LastHeight.load(state, ports.store, ports.conflict);
    this.current = this.#createHeight(state);
  }

  start(): void {
    const { recovered, current, ports } = this;
    if (recovered && recovered.height > current.chain.height) {
      const heights = { height: current.chain.height, signed: recovered.height };
      ports.logger.warn(heights, "the chain is behind what this key has signed; only following it");
    }
    this.#takePart();
  }

  stop(): void {
    this.current.close();
    this.ports.pacer.stop();
  }

  #createHost(): HeightHost {
    const { clock, config, store, durability, tasks, voting, logger, conflict, changed } =
      this.ports;
    return {
      clock,
      timeouts: timeoutsOf(config),
      silence: new Silence(config, logger),
      address: voting && addressOf(voting.signer.publicKey),
      validate: (sealed) =>
        validateBlock(sealed, this.current.chain, store, this.last?.votes.isSigned),
      rejected: (id, why) => {
        const { height } = this.current.chain;
        logger.warn({ height, hash: toHex(id.hash), why }, "a proposed block is invalid");
      },
      perform: (duty, sealed) => {
        const voter = this.#voter;
        if (!voter) return;
        // Nothing is signed on top of a block that a crash could lose.
        if (durability.laggingState) tasks.inTurn(() => durability.flush());
        tasks.inTurn(() => voter.perform(duty, sealed));
      },
      decided: (sealed, round) => tasks.inTurn(() => this.#commit(sealed, round)),
      diverged: (problem) => {
        const { height } = this.current.chain;
        this.divergence = `the network committed a block at height ${height} that is invalid here: ${problem}`;
        logger.error({ height, why: problem }, "the network committed an invalid block; halting");
      },
      conflict,
      reached: this.ports.reached,
      changed,
    };
  }

  #createHeight(state: ChainState): Height {
    const { recovered } = this;
    return new Height(
      state,
      this.#host,
      recovered?.height === state.height ? recovered.state : undefined,
    );
  }

  /** Only a member of the height's validator set ever starts it. The rest just follow. */
  #takePart(): void {
    const { current, last, recovered } = this;
    const { voting, pacer, store } = this.ports;
    const { validators, height, lastHeight } = current.chain;
    const { address } = this.#host;
    const index = address && validators.indexOf(address);
    this.#voter = undefined;
    if (this.ports.halt.fork || this.#redo()) return;
    if (!voting || !address || index === undefined || height < (recovered?.height ?? 0)) return;
    // The height after a snapshot's is known to be decided.
    if (lastHeight > 0 && !last) return;

    const resumed = recovered?.height === height ? recovered : undefined;
    if (resumed) this.#resume(resumed);
    this.#voter = new Voter(current, last, index, resumed?.state.round, voting);
    const lastBlock = lastHeight > 0 ? store.meta(lastHeight) : undefined;
    pacer.await({ height: current, address, last, lastBlock, isResumed: resumed !== undefined });
  }

  /** Decides a block again that was rolled back. The validators may have long left its height. */
  #redo(): boolean {
    const { current, ports } = this;
    const commit = ports.store.undoneCommit(current.chain.height);
    const bytes = commit && ports.store.stagedBytes(commit.height, commit.blockId);
    if (!bytes) return false;
    for (const vote of votesOf(commit)) current.addVote(vote);
    current.addWholeBlock(commit.blockId, bytes, splitIntoParts(bytes).parts);
    return true;
  }

  /** The interrupted vote is queued first, since what is restored may already decide the height. */
  #resume(recovered: Recovered): void {
    const { current, ports } = this;
    const { intent } = recovered;
    if (intent) {
      ports.tasks.inTurn(async () => {
        const slot = intent.blockId && current.slots.get(formatBlockId(intent.blockId));
        await this.#voter?.resume(intent, slot?.sealed);
      });
    }
    restore(current, recovered, ports.store);
  }

  async #commit(sealed: SealedBlock, round: number): Promise<void> {
    const { current: decided, ports } = this;
    if (ports.halt.fork) return;
    const startMs = ports.clock.elapsedMs();
    const commit = decided.votes.commitFor(round, sealed.id);
    if (ports.voting && ports.config.stopIfKeyUsedElsewhere) {
      requireSoleUse(ports.voting.signer, sealed.block.lastCommit);
      requireSoleUse(ports.voting.signer, commit);
    }
    const recoveredHeight = this.recovered?.height ?? 0;
    const mayWait = ports.isSyncing() && decided.chain.height > recoveredHeight;
    const decision = { sealed, commit, polkas: polkasOf(decided) };
    const state = await executeBlock(decision, decided.chain, ports, mayWait);
    if (!mayWait && state.height > recoveredHeight) await ports.voting?.wal.trim();
    if (ports.tasks.ended) return;

    const slot = decided.slots.get(formatBlockId(sealed.id));
    if (slot) ports.decided.keep(state.lastHeight, slot.partsAlone(), sealed.bytes.length);
    const lastRound = Math.max(round, decided.round) + ROUNDS_AHEAD;
    this.last = new LastHeight(decided.votes, commit, lastRound, ports.conflict);
    this.current = this.#createHeight(state);
    ports.committed(decided, sealed, round, ports.clock.elapsedMs() - startMs);
    this.#takePart();
    ports.changed();
  }
}
