import { setImmediate as nextTurn } from "node:timers/promises";
import { Channel, createLocalPeerHub, type PeerLink, type PeerNetwork } from "@quorate/transport";
import type { HeightScript } from "./script.ts";

const NODE_ID = "f".repeat(40);
const ignore = (): void => {};

/** A node's peers, on in-process links. They send it a script, and discard what it sends. */
export class Audience {
  readonly #hub = createLocalPeerHub();
  readonly #links: PeerLink[] = [];

  readonly openNetwork = (): PeerNetwork => this.#hub.network(NODE_ID);

  constructor(private readonly fail: (error: Error) => void) {}

  async join(count: number): Promise<void> {
    const joining = Array.from({ length: count }, (_, index) => {
      const id = String(index).padStart(NODE_ID.length, "0");
      return new Promise<PeerLink>((connected) => {
        const disconnected = (): void => this.fail(new Error("the node dropped a peer"));
        void this.#hub
          .network(id)
          .start({ connected, received: ignore, drained: ignore, disconnected });
        this.#hub.connect(id, NODE_ID);
      });
    });
    this.#links.push(...(await Promise.all(joining)));
  }

  /** The first peer brings the block, and all take turns to bring the votes. */
  async play({ position, proposal, parts, votes }: HeightScript): Promise<void> {
    for (const link of this.#links) link.send(Channel.consensus, position);
    await this.#send(0, Channel.consensus, proposal);
    for (const part of parts) await this.#send(0, Channel.blockParts, part);
    for (const [turn, vote] of votes.entries()) await this.#send(turn, Channel.consensus, vote);
  }

  #send(turn: number, channel: Channel, payload: Uint8Array): Promise<void> {
    this.#links[turn % this.#links.length]?.send(channel, payload);
    return nextTurn();
  }
}
