import { baseApplication } from "@quorate/abci";
import { NO_BYTES } from "@quorate/crypto";
import { hashOf, textOf } from "@quorate/protocols/kit";
import { systemClock } from "@quorate/runtime";
import { createMemoryDisk } from "@quorate/storage";
import { testContext, testKeys, until } from "@quorate/testkit";
import { Channel, createLocalPeerHub } from "@quorate/transport";
import { DEFAULT_PARAMS } from "@quorate/types";
import { onTestFinished } from "vitest";
import { Committee } from "../src/committee.ts";
import { Peers } from "../src/peers.ts";
import { startBaker } from "../src/start.ts";
import { createStore } from "../src/store.ts";
import { encodeMessage } from "../src/wire.ts";

export const GENESIS_MS = 1_700_000_000_000;
export const keys = testKeys(4);
export const genesis = {
  chainId: "bakery",
  time: BigInt(GENESIS_MS) * 1_000_000n,
  initialHeight: 1,
  params: DEFAULT_PARAMS,
  validators: keys.map(({ publicKey }) => ({ name: "", publicKey, power: 10n })),
  appHash: NO_BYTES,
  appState: NO_BYTES,
};

export function ballot(type, round, payload) {
  return { type, level: 1, round, parent: hashOf("genesis", GENESIS_MS), digest: hashOf(payload) };
}

export function signed(signer, subject) {
  const signature = new Committee(genesis, keys[signer]).sign("consensus", textOf(subject));
  return { subject, signer, signature };
}

/** Baker 0 of four, whose clock stands at `offsetMs`, and a link on which the test is baker 1. */
export class Rig {
  disk = createMemoryDisk("/memory");
  hub = createLocalPeerHub();
  application = baseApplication;
  offsetMs = 0;
  heard = [];

  static async create() {
    const rig = new Rig();
    await createStore(rig.disk, genesis);
    const network = rig.hub.network("other");
    rig.peers = new Peers("other", new Committee(genesis, keys[1]), {
      joined() {},
      received(_, channel, bytes) {
        if (channel === Channel.consensus) rig.heard.push(JSON.parse(Buffer.from(bytes)));
      },
    });
    await network.start(rig.peers);
    rig.hub.connect("other", "baker");
    onTestFinished(() => rig.stop().then(() => network.stop()));
    return rig;
  }

  /** Starts before the genesis time, or where the clock was left, and waits for the link. */
  async start(changes = {}) {
    const now = () => BigInt(GENESIS_MS + this.offsetMs - 1) * 1_000_000n;
    const clock = { ...systemClock, now };
    this.context = testContext({ disk: this.disk, clock, config: changes.config });
    const { application } = this;
    const ports = { genesis, key: keys[0], network: this.hub.network("baker"), application };
    this.baker = await startBaker(this.context, { ...ports, ...changes });
    await until(() => this.peers.bakers.length > 0, "the link");
  }

  async stop() {
    await this.baker?.stop();
    this.baker = undefined;
    await until(() => this.peers.bakers.length === 0, "the link to close");
  }

  say(message) {
    this.peers.send(0, Channel.consensus, encodeMessage(message));
  }

  /** What the baker has signed, or shown a certificate of, in the order heard. */
  get said() {
    return this.heard.flatMap(({ kind, subject }) => {
      if (subject) return `${subject.type} ${subject.round}`;
      return kind === "preendorsements" ? kind : [];
    });
  }

  async advance(offsetMs, expected) {
    this.offsetMs = offsetMs;
    await until(() => this.said.includes(expected), expected);
  }

  /** Messages are handled in order, and a baker that holds preendorsements answers this pull. */
  async settle() {
    const answers = () => this.heard.filter(({ kind }) => kind === "chain").length;
    const before = answers();
    this.say({ kind: "pull", fitness: { level: 1, endorsableRound: 0, headRound: 0 } });
    await until(() => answers() > before, "an answer");
  }

  /** Gives the baker level 1, as an answer to a pull. */
  decide(payload) {
    const subject = ballot("endorse", 1, payload);
    const certificate = { subject, signatures: [1, 2, 3].map((signer) => signed(signer, subject)) };
    const blocks = [{ payload, certificate }];
    this.say({ kind: "chain", base: null, blocks, endorsable: null, hasMore: false });
  }

  async call(path) {
    const { result, error } = await (await fetch(`${this.baker.url}/${path}`)).json();
    return result ?? error.data;
  }
}
