import { generatePrivateKey } from "@quorate/crypto";
import { ConsensusMessage } from "@quorate/proto/gossip";
import { type Clock, type Config, createLogger, type PeerAddress } from "@quorate/runtime";
import { Channel, createPeerNetwork, type PeerLink } from "@quorate/transport";
import { MAX_VALIDATORS, type Vote, voteFromProto } from "@quorate/types";
import { Registry } from "prom-client";
import { CONSENSUS_MESSAGE } from "./gossip/inbound.ts";

/** Two steps of the largest set. Further votes are dropped. */
const MAX_VOTES = 2 * MAX_VALIDATORS;
const ANSWER_WITHIN_MS = 10_000;
/** A replica sends the votes that it holds at once, and never says that it has finished. */
const VOTES_WITHIN_MS = 2000;

export interface ProbeOptions {
  readonly chainId: string;
  readonly config: Config;
  readonly clock: Clock;
  /**
   * Asks for the peer's votes if it is deciding this height. That takes a claim to be at the height
   * too, which frees a validator that waits for any peer's word (see `Joining`). So set this only
   * for a node that has had the word of a real peer.
   */
  readonly votesAt?: number;
}

export type Probe =
  | { readonly failure: string }
  /** The height and round being decided. The votes are of that round, and are not verified. */
  | { readonly height: number; readonly round: number; readonly votes: readonly Vote[] };

/** Links to one peer under a new identity, hears where it is, and leaves. */
export async function probePeer(peer: PeerAddress, options: ProbeOptions): Promise<Probe> {
  const { chainId, config, clock, votesAt } = options;
  let finish: (probe: Probe) => void = () => {};
  const finished = new Promise<Probe>((resolve) => {
    finish = resolve;
  });
  let cancelTimer = clock.after(ANSWER_WITHIN_MS, () => finish({ failure: "it does not answer" }));
  let asked: { height: number; round: number; votes: Vote[] } | undefined;

  function received(link: PeerLink, _: Channel, payload: Uint8Array): void {
    const { sum } = CONSENSUS_MESSAGE.decode(payload);
    if (sum?.$case === "votes" && asked) {
      for (const vote of sum.value.votes.map(voteFromProto)) {
        const isWanted = vote.height === asked.height && vote.round === asked.round;
        if (isWanted && asked.votes.length < MAX_VOTES) asked.votes.push(vote);
      }
    } else if (sum?.$case === "position" && !asked) {
      const probe = { height: sum.value.height, round: sum.value.round, votes: [] };
      asked = probe;
      const isAsking = probe.height === votesAt;
      if (isAsking) link.send(Channel.consensus, ConsensusMessage.encode({ sum }).finish());
      cancelTimer();
      cancelTimer = clock.after(isAsking ? VOTES_WITHIN_MS : 0, () => finish(probe));
    }
  }

  // The network tells only its log why a dial failed.
  const logger = Object.assign(createLogger("probe", "silent"), {
    warn: ({ reason }: { reason?: string }) => reason && finish({ failure: reason }),
  });
  const p2p = { ...config.p2p, laddr: undefined, persistentPeers: [peer], privatePeerIds: [] };
  const network = createPeerNetwork(
    { chainId, nodeKey: generatePrivateKey(), channels: [Channel.consensus], site: undefined },
    { config: { ...config, moniker: "probe", p2p }, clock, logger, metrics: new Registry() },
  );
  try {
    await network.start({ connected() {}, drained() {}, disconnected() {}, received });
    return await finished;
  } finally {
    cancelTimer();
    await network.stop();
  }
}
