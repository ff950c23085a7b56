import type { State } from "@quorate/consensus";
import { NO_BYTES } from "@quorate/crypto";
import type { Logger } from "@quorate/runtime";
import { isExtendable, MILLISECOND, type Validator } from "@quorate/types";
import { readAnswer } from "../app/connection.ts";
import { proposalRequest } from "../app/requests.ts";
import type { SealedBlock } from "../chain/sealed-block.ts";
import type { ChainStore } from "../chain/store.ts";
import type { Duty, Height } from "../height/height.ts";
import type { LastHeight } from "../height/last-height.ts";
import { blockIdOf } from "../height/value.ts";
import { checkExtensionSize } from "../height/vote-log.ts";
import {
  comparePositions,
  type Signer,
  SignerUnavailable,
  SigningRefused,
} from "../signing/signer.ts";
import type { WriteAheadLog } from "../wal/log.ts";
import type { Intent } from "../wal/recovery.ts";
import { type BlockSources, buildBlock } from "./build-block.ts";
import { Journal } from "./journal.ts";
import { type Judges, objectionTo } from "./objection.ts";

/** Signers redial about as often. */
const RETRY_MS = 1000;

export interface VoterPorts extends BlockSources, Judges {
  readonly store: ChainStore;
  readonly signer: Signer;
  readonly wal: WriteAheadLog;
  readonly logger: Logger;
  /** Queues a task behind the duties. */
  inTurn(task: () => Promise<void>): void;
}

/**
 * Carries out one height's duties, one at a time. Before a signature leaves, these are durable, in
 * this order: the block that it locks on, the state in the log, and the signer's record.
 */
export class Voter {
  readonly #journal: Journal;
  readonly #address: Uint8Array;
  #latestIntent: Intent | undefined;

  constructor(
    private readonly height: Height,
    private readonly last: LastHeight | undefined,
    private readonly index: number,
    /** The round in which a crash interrupted this height, if one did. */
    private readonly resumedRound: number | undefined,
    private readonly ports: VoterPorts,
  ) {
    this.#journal = new Journal(ports.wal, height);
    this.#address = (height.chain.validators.validators[index] as Validator).address;
  }

  async perform(duty: Duty, sealed: SealedBlock | undefined): Promise<void> {
    if (duty.kind === "propose") return this.#unlessRefused(this.#propose(duty.state));
    if (duty.kind === "vote") return this.#unlessRefused(this.#vote(duty, sealed));
    if (sealed) await this.ports.store.stage(sealed);
    await this.#journal.write(duty.state);
  }

  /** Signs the vote that the log announced before a crash. */
  resume(intent: Intent, sealed: SealedBlock | undefined): Promise<void> {
    return this.#unlessRefused(this.#sign(intent, sealed));
  }

  async #unlessRefused(work: Promise<void>): Promise<void> {
    try {
      await work;
    } catch (error) {
      if (!(error instanceof SigningRefused)) throw error;
      this.ports.logger.warn({ why: error.message }, "the signer refused");
    }
  }

  async #propose(state: State): Promise<void> {
    const { height, ports } = this;
    const { round, valid } = state;
    const isDue = (): boolean =>
      height.core.phase === "running" && height.round === round && !height.proposals.has(round);
    if (!isDue()) return;
    // A proposal may have left before the crash. Only a record that knows of it makes another safe.
    const position = { height: height.chain.height, round, step: state.step };
    const { lastSigned } = ports.signer;
    if (round === this.resumedRound && (!lastSigned || comparePositions(lastSigned, position) < 0))
      return;
    const [built] = await Promise.all([
      valid
        ? undefined
        : buildBlock(height.chain, height.failedRounds, this.last, this.#address, ports),
      this.#journal.write(state),
    ]);
    const blockId = valid ? blockIdOf(valid.value) : built?.sealed.id;
    if (!blockId || !isDue()) return;
    const proposal = await ports.signer.signProposal(height.chain.chainId, {
      height: height.chain.height,
      round,
      validRound: valid?.round ?? -1,
      blockId,
      timestamp: ports.clock.now(),
    });
    height.addProposal(proposal);
    if (built) height.addBlock(built.sealed, built.parts);
  }

  async #vote(duty: Duty & { kind: "vote" }, candidate: SealedBlock | undefined): Promise<void> {
    const { height, ports } = this;
    const { type, state } = duty;
    // Once the height is decided, only a precommit can still count for anything.
    if (type === "prevote" && height.core.phase === "ended") return;
    const objection =
      duty.fresh && candidate && (await objectionTo(candidate, height.chain, ports));
    if (objection) {
      const where = { height: height.chain.height, round: state.round };
      ports.logger.warn({ ...where, why: objection }, "prevoting nil on a valid block");
    }

    const sealed = objection ? undefined : candidate;
    if (sealed && type === "precommit") await ports.store.stage(sealed);
    await this.#journal.write(state, { blockId: sealed?.id });
    await this.#sign({ type, round: state.round, blockId: sealed?.id }, sealed);
    // The write runs while the prevotes travel. Whoever next needs the block hears of a failure.
    if (sealed) ports.store.stage(sealed).catch(() => undefined);
  }

  async #sign(intent: Intent, sealed: SealedBlock | undefined, kept?: Uint8Array): Promise<void> {
    const { height, ports, index: validatorIndex } = this;
    const { chain, votes } = height;
    this.#latestIntent = intent;
    // The network may hold a vote of this key that the signer's record has lost.
    if (votes.at({ ...intent, validatorIndex }).length > 0) return;

    let extension: Uint8Array | undefined;
    if (votes.electorate.extensionsEnabled && isExtendable(intent)) {
      if (!sealed) return;
      extension = kept ?? (await this.#extend(sealed));
    }
    // A vote is later than its block, so that the next block's time rises.
    const earliest = (sealed?.block.header.time ?? chain.lastTime) + MILLISECOND;
    const now = ports.clock.now();
    const content = { ...intent, height: chain.height, timestamp: now > earliest ? now : earliest };
    const signing = ports.signer.signVote(chain.chainId, content, extension);
    // The same extension, since the signer's late answer is for that one.
    const again = (): Promise<void> => this.#unlessRefused(this.#sign(intent, sealed, extension));
    signing.catch((error) => error instanceof SignerUnavailable && this.#retry(intent, again));
    const signatures = await signing;
    height.addVote({
      ...content,
      ...signatures,
      validatorAddress: this.#address,
      validatorIndex,
      extension: extension ?? NO_BYTES,
    });
  }

  /** No timeout runs until a quorum has voted, so the chain may be waiting for just this vote. */
  #retry(intent: Intent, again: () => Promise<void>): void {
    const isDue = (): boolean =>
      this.#latestIntent === intent && this.height.core.phase !== "ended";
    this.ports.clock.after(RETRY_MS, () =>
      this.ports.inTurn(async () => (isDue() ? again() : undefined)),
    );
  }

  async #extend({ block, id }: SealedBlock): Promise<Uint8Array> {
    const request = proposalRequest(block, id.hash, this.height.chain.lastValidators);
    const { voteExtension } = await this.ports.app.call("ExtendVote", (it) =>
      it.extendVote(request),
    );
    readAnswer("ExtendVote", () => checkExtensionSize(voteExtension));
    return voteExtension;
  }
}
