// Chain pulls (lines 14-27).
import { send } from "../kit/index.ts";
import { onPreendorsements } from "./admission.ts";
import type { Baker } from "./baker.ts";
import { type Block, type ChainReply, type Fitness, holdsItsPayload } from "./messages.ts";

/** A reply has at least one block, and more only within both limits. */
export const REPLY_LIMITS = { blocks: 64, characters: 1 << 20 } as const;
/** For each peer, between two timers. Even at one block each, far faster than the chain grows. */
const MOST_REPLIES = 8;

function batchFrom({ chain }: Baker, first: number): Block[] {
  const blocks: Block[] = [];
  let characters = 0;
  for (let level = first; level < chain.level && blocks.length < REPLY_LIMITS.blocks; level++) {
    const block = chain.blockAt(level);
    characters += block.payload.length;
    if (blocks.length > 0 && characters > REPLY_LIMITS.characters) break;
    blocks.push(block);
  }
  return blocks;
}

/** Takes the blocks that extend the chain, as far as each is certified by its level's committee. */
function extend(baker: Baker, { base, blocks }: ChainReply): void {
  const { chain, repairs } = baker;
  let before = base;
  for (const block of blocks) {
    const { certificate } = block;
    const { level, parent } = certificate.subject;
    if (level >= chain.level) {
      if (!chain.committee.signed(certificate) || !holdsItsPayload(block)) return;
      if (parent !== chain.parent) {
        if (!before || repairs.blockId(before.subject) !== parent) return;
        if (!chain.certifiesHead(before)) return;
        // Nothing is saved until the block on it is decided, so no state is ever on a wrong head.
        chain.setHead({ certificate: before, startMs: chain.head?.startMs ?? chain.startMs });
      }
      baker.decide(block);
    }
    before = certificate;
  }
}

/** Lines 25-27, for a chain of the same length. */
function considerHead(baker: Baker, { base, blocks, endorsable }: ChainReply): void {
  const { chain, repairs, fitness } = baker;
  const head = blocks.at(-1)?.certificate ?? base;
  if (!head || head.subject.round === fitness.headRound) return;
  const endorsableRound = endorsable?.certificate.subject.round ?? 0;
  const theirs = { level: head.subject.level + 1, endorsableRound, headRound: head.subject.round };
  if (!repairs.isFitter(theirs, fitness) || !chain.certifiesHead(head)) return;
  if (endorsable) {
    const { certificate } = endorsable;
    if (certificate.subject.parent !== repairs.blockId(head.subject)) return;
    if (!chain.committee.signed(certificate) || !holdsItsPayload(endorsable)) return;
  }
  baker.swapHead(head, endorsable);
}

/** Asks and answers, within limits that keep a peer from making much work with small messages. */
export class Pulls {
  readonly #asked = new Set<number>();
  readonly #replies = new Map<number, number>();

  constructor(private readonly baker: Baker) {}

  renewLimits(): void {
    this.#asked.clear();
    this.#replies.clear();
  }

  /** Line 15. */
  ask(to: number | "all"): void {
    const message = { kind: "pull", fitness: this.baker.fitness } as const;
    this.baker.effects.push({ kind: "send", to, message });
  }

  /** Line 84. */
  askOnce(peer: number): void {
    if (!this.#asked.has(peer)) this.ask(peer);
    this.#asked.add(peer);
  }

  onRequest(from: number, theirs: Fitness): void {
    const { chain, repairs, fitness, instance, effects } = this.baker;
    const replies = this.#replies.get(from) ?? 0;
    if (replies >= MOST_REPLIES || !repairs.isFitter(fitness, theirs)) return;
    this.#replies.set(from, replies + 1);
    const base = theirs.level > 1 ? chain.blockAt(theirs.level - 1).certificate : null;
    const blocks = batchFrom(this.baker, theirs.level);
    const hasMore = theirs.level + blocks.length < chain.level;
    const endorsable = hasMore ? null : instance.endorsable;
    effects.push(send(from, { kind: "chain", base, blocks, endorsable, hasMore }));
  }

  /** Lines 21-24. */
  onReply(from: number, reply: ChainReply): void {
    const { baker } = this;
    const { level } = baker.chain;
    extend(baker, reply);
    considerHead(baker, reply);
    if (reply.endorsable) onPreendorsements(baker, reply.endorsable, () => {});
    if (reply.hasMore && baker.chain.level > level) this.ask(from);
  }
}
