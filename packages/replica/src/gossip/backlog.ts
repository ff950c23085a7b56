import type { ConsensusMessage } from "@quorate/proto/gossip";
import { Channel, type PeerLink } from "@quorate/transport";
import { type Vote, voteToProto } from "@quorate/types";

/** Keeps a message far below the links' limit, even with the largest extensions. */
const BATCH_BYTES = 256 * 1024;
const VOTE_BYTES = 256;

interface Item {
  readonly kind: "votes" | "certificate";
  readonly height: number;
  readonly votes: Vote[];
}

/**
 * The votes that are due to a peer, sent as its link has room: with extensions they can be far more
 * than a link may queue. It holds two heights' votes at most.
 */
export class Backlog {
  #items: Item[] = [];

  /** The votes are of one height. */
  add(kind: Item["kind"], votes: readonly Vote[]): void {
    const [first] = votes;
    if (first) this.#items.push({ kind, height: first.height, votes: [...votes] });
  }

  /** The peer has moved on to this height. */
  dropBefore(height: number): void {
    this.#items = this.#items.filter(
      (item) => item.height >= height - (item.kind === "votes" ? 1 : 0),
    );
  }

  flush(peer: { readonly link: PeerLink; send(sum: ConsensusMessage["sum"]): void }): void {
    for (let [item] = this.#items; item; [item] = this.#items) {
      if (peer.link.congested(Channel.consensus)) return;
      let bytes = 0;
      const full = item.votes.findIndex(({ extension }) => {
        bytes += VOTE_BYTES + extension.length;
        return bytes >= BATCH_BYTES;
      });
      const votes = item.votes.splice(0, full + 1 || item.votes.length).map(voteToProto);
      const more = item.votes.length > 0;
      peer.send({ $case: item.kind, value: { votes, more: more || undefined } });
      if (!more) this.#items.shift();
    }
  }
}
