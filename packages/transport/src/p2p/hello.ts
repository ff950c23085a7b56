import type { SecureContext, SecureContextOptions } from "node:tls";
import type { Offer } from "@quorate/proto/exchange";
import type { Hello } from "@quorate/proto/link";
import type { Clock, Logger, PeerAddress } from "@quorate/runtime";
import type { Peer } from "../link/link.ts";
import type { Roster } from "../link/roster.ts";
import type { Traffic } from "./metrics.ts";

/** What a peer claims is shown in logs and in `net_info`, so it is cut to this length. */
export const MAX_CLAIM_CHARS = 256;
/** Channel ids are one byte. */
const MAX_CHANNELS = 256;

// Why a hello declines a link. A node that reads the first drops its sender from the book.
export const IS_SEED = "it is a seed, which gives only addresses";
export const VISITING = "only addresses were asked for";

/** What discovery adds to hellos, and takes from them. */
export interface Guide {
  readonly isSeed: boolean;
  offer(addresses?: PeerAddress[]): Offer;
  share(askerId: string): PeerAddress[];
  /** A node of this chain has dialled in. */
  calledBy(peer: Peer, hello: Hello): void;
  /** A node of this chain has answered at this address. */
  reached(address: PeerAddress, hello: Hello): void;
  /** A persistent peer has not answered at its address. */
  missed(id: string): void;
}

/** What the listener and the diallers of one node share. */
export interface LocalNode {
  readonly hello: Hello;
  readonly identity: SecureContextOptions;
  /** Of the identity. Making one costs more than a handshake, so all dials share it. */
  readonly secureContext: SecureContext;
  readonly roster: Roster;
  /** Undefined for a node that exchanges no addresses. */
  readonly guide: Guide | undefined;
  readonly traffic: Traffic;
  readonly clock: Clock;
  readonly logger: Logger;
}

export function peerFrom(hello: Hello, id: string, outbound: boolean, remoteHost: string): Peer {
  const node = {
    id,
    moniker: hello.moniker.slice(0, MAX_CLAIM_CHARS),
    listenAddress: hello.listenAddress.slice(0, MAX_CLAIM_CHARS),
    channels: hello.channels.slice(0, MAX_CHANNELS),
  };
  const { run, recvRate, offer } = hello;
  return { node, run, outbound, remoteHost, recvRate, exchanges: offer !== undefined };
}

/** Why these two nodes cannot talk, in words that make sense at both ends. */
export function mismatch(dialler: Hello, listener: Hello): string | undefined {
  if (dialler.protocol !== listener.protocol) {
    return `the dialler speaks protocol ${dialler.protocol}, the listener ${listener.protocol}`;
  }
  if (dialler.chainId === listener.chainId) return undefined;
  const chain = ({ chainId }: Hello): string => JSON.stringify(chainId.slice(0, 64));
  return `the dialler is on chain ${chain(dialler)}, the listener on ${chain(listener)}`;
}
