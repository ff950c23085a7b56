import { utf8 } from "@quorate/crypto";
import {
  type Block,
  type BlockId,
  dataHash,
  MILLISECOND,
  txHash,
  type ValidatorSet,
  type Vote,
  type VoteContent,
} from "@quorate/types";
import { START_TIME } from "../keys.ts";
import { type Packet, packetOf } from "../network/packet.ts";
import type { Scheduler } from "../scheduler.ts";
import type { Act } from "./attack.ts";
import type { Coalition } from "./coalition.ts";
import { gathered, nextTurn, validatorsAt } from "./seats.ts";

/** A proposer that has restarted in its round may never propose in it. */
const PROPOSAL_WAIT_MS = 4000;

interface Draft {
  readonly block: Block;
  readonly round: number;
  readonly proposal: Packet;
}

function rivalOf(block: Block): Block {
  const txs = [...block.txs, utf8("branch=other")];
  return { ...block, txs, header: { ...block.header, dataHash: dataHash(txs.map(txHash)) } };
}

/** The coalition leads some correct validators through one height, showing each only what it must. */
export class HeightPlay {
  readonly #validators: ValidatorSet;
  /** These three are by block. */
  readonly #ids: BlockId[] = [];
  readonly #lastPolkas: Vote[][] = [];
  readonly #commits: Vote[][] = [];
  #blockTime = 0n;

  constructor(
    private readonly coalition: Coalition,
    private readonly scheduler: Scheduler,
    private readonly height: number,
    private readonly cast: readonly number[],
  ) {
    this.#validators = validatorsAt(coalition.plan, height);
  }

  /** Makes the commits, and shows them to nobody. */
  async perform(acts: readonly Act[]): Promise<void> {
    const { coalition, height } = this;
    const draft = await this.#awaitDraft();
    const blocks = [draft.block, rivalOf(draft.block)];
    if (acts[0]?.block === 1) blocks.reverse();
    this.#ids.push(...blocks.map((block) => coalition.mouthpiece.hold(block)));
    this.#blockTime = draft.block.header.time;
    coalition.offer(this.cast, height, this.#ids);

    let { round } = draft;
    for (const [index, act] of acts.entries()) {
      if (index === 0 && round === 0 && !acts[1]?.sameRound) {
        await this.#act(act, round, draft.proposal);
        continue;
      }
      const turn = nextTurn(this.#validators, coalition.members, act.sameRound ? round : round + 1);
      round = turn.round;
      const validRound = (act.cites ? this.#lastPolkas[act.block]?.[0]?.round : undefined) ?? -1;
      const id = this.#ids[act.block] as BlockId;
      await this.#act(
        act,
        round,
        coalition.forger(turn.proposer).proposal(height, round, validRound, id),
      );
    }
  }

  decide(block: number, validators: readonly number[]): void {
    this.coalition.show(validators, this.#commits[block] as Vote[]);
  }

  /** The coalition keeps no chain, so it makes its blocks from a correct proposer's. */
  async #awaitDraft(): Promise<Draft> {
    const { coalition, height } = this;
    const { library } = coalition.mouthpiece;
    for (let from = 0; ; ) {
      const { round, proposer } = nextTurn(this.#validators, this.cast, from);
      if (round > 0) coalition.show([proposer], this.#sign("prevote", round, undefined));
      const draft = await this.scheduler.until(() => {
        const value = library.proposals.find((it) => it.height === height && it.round === round);
        const block = value && library.block(value.blockId);
        return block && { block, round, proposal: packetOf({ $case: "proposal", value }) };
      }, PROPOSAL_WAIT_MS);
      if (draft) return draft;
      from = round + 1;
    }
  }

  async #act(act: Act, round: number, proposal: Packet): Promise<void> {
    const { coalition, height } = this;
    const { block, hearers, witnesses } = act;
    const blockId = this.#ids[block];
    const prevotes = this.#sign("prevote", round, blockId);
    const precommits = this.#sign("precommit", round, act.commits ? blockId : undefined);
    // Nil precommits open the round and leave the polka hidden.
    coalition.show(hearers, act.commits ? prevotes : precommits);
    if (act.cites) coalition.show(hearers, this.#lastPolkas[block] as Vote[]);
    coalition.mouthpiece.say(height, coalition.placesOf(hearers), proposal);

    const votesOf = async (validators: readonly number[], type: Vote["type"]): Promise<Vote[]> =>
      (await this.scheduler.until(() =>
        coalition.heard(validators, { type, height, round, blockId }),
      )) ?? [];
    const polka = [...prevotes, ...(await votesOf(hearers, "prevote"))];
    this.#lastPolkas[block] = polka;
    coalition.polkas.push(gathered(polka, this.#validators.size));
    coalition.show(witnesses, polka);
    const locks = await votesOf(witnesses, "precommit");
    if (act.commits) this.#commits[block] = [...precommits, ...locks];
  }

  #sign(type: VoteContent["type"], round: number, blockId: BlockId | undefined): Vote[] {
    const now = START_TIME + BigInt(Math.floor(this.scheduler.nowMs)) * MILLISECOND;
    const timestamp = (now > this.#blockTime ? now : this.#blockTime) + MILLISECOND;
    return this.coalition.sign({ type, height: this.height, round, blockId, timestamp });
  }
}
