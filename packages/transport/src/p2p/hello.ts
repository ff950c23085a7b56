import type { SecureContextOptions } from "node:tls";
import type { Hello } from "@quorate/proto/link";
import type { Clock, Logger } from "@quorate/runtime";
import type { Peer } from "../link/link.ts";
import type { Roster } from "../link/roster.ts";
import type { Traffic } from "./metrics.ts";

/** What a peer claims is shown in logs and in `net_info`, so it is cut to this length. */
export const MAX_CLAIM_CHARS = 256;
/** Channel ids are one byte. */
const MAX_CHANNELS = 256;

/** What the listener and the diallers of one node share. */
export interface LocalNode {
  readonly hello: Hello;
  readonly identity: SecureContextOptions;
  readonly roster: Roster;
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
  return { node, run: hello.run, outbound, remoteHost };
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
