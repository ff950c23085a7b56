import type { Cancel, Clock } from "@quorate/runtime";
import { check } from "@quorate/types";
import type { Peer } from "./peer.ts";
import { NODE_ID } from "./relay.ts";

/** A node with more links leaves some out, and their votes are then merely sent twice. */
const MAX_NEIGHBOURS = 64;
/** Longer than a height on a fast network. It is also what a false list can cost a vote at each hop. */
export const HOLD_MS = 100;

export function takeNeighbours(peer: Peer, ids: readonly string[]): void {
  check(
    ids.length <= MAX_NEIGHBOURS && ids.every((id) => NODE_ID.test(id)),
    "the peer's list of neighbours is malformed",
  );
  peer.neighbours = new Set(ids);
}

/**
 * On a mesh most relayed votes are copies. So nodes name their links, and a vote is held back from
 * the neighbours of the peer that brought it. It follows after a moment, if they still seem to need it.
 */
export class Neighbours {
  #isTold = true;
  #cancelTimer: Cancel | undefined;

  constructor(
    private readonly peers: ReadonlyMap<unknown, Peer>,
    private readonly ports: { readonly clock: Clock; changed(): void },
    private readonly mayName: (peer: Peer) => boolean,
  ) {}

  linksChanged(): void {
    this.#isTold = false;
  }

  /** Call after the peers have been served. */
  update(): void {
    if (!this.#isTold) this.#tell();
    if (this.#cancelTimer || ![...this.peers.values()].some((peer) => peer.isHolding)) return;
    this.#cancelTimer = this.ports.clock.after(HOLD_MS, () => {
      this.#cancelTimer = undefined;
      for (const peer of this.peers.values()) peer.release();
      this.ports.changed();
    });
  }

  stop(): void {
    this.#cancelTimer?.();
  }

  #tell(): void {
    this.#isTold = true;
    const peers = [...this.peers.values()];
    const named = peers.filter(this.mayName).slice(0, MAX_NEIGHBOURS);
    const value = { ids: named.map(({ link }) => link.node.id) };
    for (const peer of peers) peer.send({ $case: "neighbours", value });
  }
}
