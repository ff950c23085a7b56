import type { PrivateKey } from "@quorate/crypto";
import { BlockPart, ConsensusMessage } from "@quorate/proto/gossip";
import { Channel, type PeerLink } from "@quorate/transport";
import {
  type BlockId,
  type Commit,
  proposalSignBytes,
  proposalToProto,
  splitIntoParts,
  type Vote,
  voteFromProto,
  votesOf,
  voteToProto,
} from "@quorate/types";
import type { Cluster, Node } from "./cluster.ts";

const ID = "f".repeat(40);

export interface Offered {
  readonly height: number;
  readonly blockId: BlockId;
  readonly bytes: Uint8Array;
}

/** A peer that plays a replica's fellow validators. */
export class Puppet {
  /** The votes that the replica has sent. */
  readonly heard: Vote[] = [];
  #link: PeerLink | undefined;

  constructor(private readonly cluster: Cluster) {}

  async linkTo(node: Node): Promise<void> {
    const network = this.cluster.hub.network(ID);
    await network.start({
      connected: (link) => {
        this.#link = link;
      },
      received: (_, channel, payload) => {
        const sum =
          channel === Channel.consensus ? ConsensusMessage.decode(payload).sum : undefined;
        if (sum?.$case === "votes") this.heard.push(...sum.value.votes.map(voteFromProto));
      },
      drained() {},
      disconnected() {},
    });
    this.cluster.hub.connect(ID, node.id);
    await this.cluster.advance(0);
  }

  moveTo(height: number): Promise<void> {
    const value = { height, round: 0, firstBlock: 1, firstHeader: 1 };
    return this.#say({ $case: "position", value });
  }

  async propose(chainId: string, key: PrivateKey, block: Offered): Promise<void> {
    const { height, blockId } = block;
    const content = { height, round: 0, validRound: -1, blockId, timestamp: 0n };
    const signature = key.sign(proposalSignBytes(chainId, content));
    await this.#say({ $case: "proposal", value: proposalToProto({ ...content, signature }) });
    await this.#sendParts(block);
  }

  async decide(commit: Commit, bytes: Uint8Array): Promise<void> {
    await this.#say({ $case: "certificate", value: { votes: votesOf(commit).map(voteToProto) } });
    await this.#sendParts({ ...commit, bytes });
  }

  #say(sum: ConsensusMessage["sum"]): Promise<void> {
    this.#link?.send(Channel.consensus, ConsensusMessage.encode({ sum }).finish());
    return this.cluster.advance(0);
  }

  #sendParts({ height, blockId, bytes }: Offered): Promise<void> {
    for (const part of splitIntoParts(bytes).parts) {
      const message = { height, blockId, part, sketch: undefined, txs: undefined };
      this.#link?.send(Channel.blockParts, BlockPart.encode(message).finish());
    }
    return this.cluster.advance(0);
  }
}
