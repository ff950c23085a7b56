import { Blocks, type DecidedBlock } from "@quorate/proto/sync";
import { check, decodeProto, maxBlockBytes, withFieldLimit } from "@quorate/types";
import type { ChainState } from "../chain/state.ts";
import type { Peer } from "../gossip/peer.ts";
import type { Peers } from "../gossip/peers.ts";
import { quickest } from "./asker.ts";
import { FULL_ANSWER_BYTES, MAX_HEIGHTS } from "./limits.ts";

/** Gossip is as quick for a shorter way, and under load correct nodes are often two apart. */
const LEAST_LEAD = 4;
const MAX_SPANS = 8;
/** No further span is asked for while this much is held or expected. */
const MAX_HELD_BYTES = 48 * 1024 * 1024;
/** Room for a commit with its extensions. Gossip brings a height whose commit is larger. */
const COMMIT_BYTES = 16 * 1024 * 1024;
/** Enough to keep a link busy while an answer travels. */
const SPANS_PER_PEER = 4;
const PATIENCE_MS = 4000;

const BLOCKS = withFieldLimit(Blocks, 4 * MAX_HEIGHTS);

/** Consecutive heights, asked of one peer. */
interface Span {
  readonly peer: Peer;
  readonly first: number;
  count: number;
  bytes: number;
  blocks: readonly DecidedBlock[] | undefined;
}

export interface DownloadPorts {
  readonly peers: Peers;
  later(work: Promise<unknown>): void;
  changed(): void;
}

/** Fetches the blocks ahead of the chain from several peers at once. It verifies none of them. */
export class Downloads {
  /** Lowest first. */
  #spans: Span[] = [];
  /** Of a height in the latest answer. The first guess makes the first spans short. */
  #bytesEach = FULL_ANSWER_BYTES / 8;

  constructor(private readonly ports: DownloadPorts) {}

  get isIdle(): boolean {
    return this.#spans.length === 0;
  }

  at(height: number): { readonly peer: Peer; readonly decided: DecidedBlock } | undefined {
    const span = this.#spans.find(({ first, count }) => height >= first && height < first + count);
    const decided = span?.blocks?.[height - span.first];
    return decided && { peer: span.peer, decided };
  }

  /** Forgets what the chain has passed, and asks for what is missing next. */
  update(state: ChainState): void {
    const { height } = state;
    // A short answer leaves a gap, and the span that fills it pushes the others back.
    const spans = this.#spans.filter(({ first, count }) => first + count > height);
    this.#spans = spans.slice(0, 2 * MAX_SPANS);
    let [first, heldBytes] = [height, 0];
    for (let index = 0; index < MAX_SPANS && heldBytes < MAX_HELD_BYTES; index++) {
      let span = this.#spans[index];
      if (!span || span.first > first) {
        span = this.#open(first, span?.first ?? Number.POSITIVE_INFINITY, state);
        if (!span) return;
        this.#spans.splice(index, 0, span);
      }
      heldBytes += span.bytes;
      first = span.first + span.count;
    }
  }

  discardFrom(peer: Peer): void {
    this.#spans = this.#spans.filter((span) => span.peer !== peer);
  }

  #open(first: number, end: number, state: ChainState): Span | undefined {
    const sources = [...this.ports.peers].filter(({ position, sync: { asker } }) => {
      if (!position || position.height < state.height + LEAST_LEAD) return false;
      const hasRoom = !asker.isResting && asker.load < (asker.hasDelivered ? SPANS_PER_PEER : 1);
      return hasRoom && first >= position.firstBlock && first < position.height;
    });
    const peer = quickest(sources, ({ sync }) => sync.asker);
    if (!peer?.position) return undefined;
    const fitting = Math.max(1, Math.floor(FULL_ANSWER_BYTES / 2 / this.#bytesEach));
    const count = Math.min(fitting, MAX_HEIGHTS, end - first, peer.position.height - first);
    const span = { peer, first, count, bytes: count * this.#bytesEach, blocks: undefined };
    this.ports.later(this.#fetch(span, maxBlockBytes(state.params)));
    return span;
  }

  async #fetch(span: Span, blockBytes: number): Promise<void> {
    const isWanted = (): boolean => this.#spans.includes(span);
    const bytes = await span.peer.sync.asker.ask(
      { $case: "blocks", value: { height: span.first, count: span.count } },
      {
        maxBytes: FULL_ANSWER_BYTES + blockBytes + COMMIT_BYTES,
        patienceMs: PATIENCE_MS,
        isWanted,
      },
    );
    if (bytes) this.ports.peers.judging(span.peer, () => this.#fill(span, bytes));
    else this.#spans = this.#spans.filter((other) => other !== span);
    this.ports.changed();
  }

  #fill(span: Span, bytes: Uint8Array): void {
    const { blocks } = decodeProto(BLOCKS, bytes, "a list of blocks");
    check(
      blocks.length > 0 && blocks.length <= span.count,
      "the peer sent other blocks than asked",
    );
    Object.assign(span, { blocks, count: blocks.length, bytes: bytes.length });
    this.#bytesEach = bytes.length / blocks.length;
  }
}
