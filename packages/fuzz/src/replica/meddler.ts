import type { Channel, PeerHandlers, PeerLink, PeerNetwork } from "@quorate/transport";
import type { Tally } from "../target.ts";

export type Message = readonly [channel: Channel, payload: Uint8Array];

/** Stands between a replica and its one peer. A ban is counted, and only has the link made anew. */
export class Meddler {
  /** Gives what the replica gets in place of a message, if anything. */
  change: (message: Message) => Message | undefined = (message) => message;
  #open: { readonly link: PeerLink; readonly handlers: PeerHandlers } | undefined;
  #isBanned = false;

  constructor(
    private readonly tally: Tally,
    private readonly relink: () => void,
  ) {}

  /** As if from the peer. Lost while there is no link. */
  inject(message: Message): void {
    if (!this.#open || this.#isBanned) return;
    this.#open.handlers.received(this.#open.link, ...message);
    if (!this.#isBanned) this.tally.accepted++;
  }

  readonly wrap = (network: PeerNetwork): PeerNetwork => ({
    ...network,
    start: (handlers) => {
      let link: PeerLink;
      return network.start({
        connected: (real) => {
          link = this.#forgiving(real);
          this.#open = { link, handlers };
          this.#isBanned = false;
          handlers.connected(link);
        },
        received: (_, channel, payload) => {
          const changed = this.change([channel, payload]);
          if (!changed) return;
          if (changed[1] !== payload) this.inject(changed);
          else if (!this.#isBanned) handlers.received(link, channel, payload);
        },
        drained: () => handlers.drained(link),
        disconnected: () => {
          if (this.#open?.link === link) this.#open = undefined;
          handlers.disconnected(link);
        },
      });
    },
  });

  #forgiving(real: PeerLink): PeerLink {
    const { node, outbound, remoteHost } = real;
    return {
      node,
      outbound,
      remoteHost,
      private: false,
      send: (channel, payload) => real.send(channel, payload),
      congested: (channel) => real.congested(channel),
      ban: () => {
        this.tally.refused++;
        this.#isBanned = true;
        this.relink();
      },
    };
  }
}
