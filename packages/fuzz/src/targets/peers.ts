// A replica's one peer lies for a while, and then stops. The replica must not fail, and must end on
// the peer's chain. A lie counts as refused when it gets the peer banned.
import assert from "node:assert/strict";
import { nodeIdOf, type PrivateKey, utf8 } from "@quorate/crypto";
import { SyncMessage } from "@quorate/proto/sync";
import { TestChain, testKeys } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import { DEFAULT_PARAMS, initialValidatorSet, timeFromProto } from "@quorate/types";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import type { Random } from "../random.ts";
import { Cluster, type Node, type NodeOptions } from "../replica/cluster.ts";
import { Meddler, type Message } from "../replica/meddler.ts";
import { traitorsMessage } from "../replica/traitor.ts";
import type { Run, Tally, Target } from "../target.ts";

const KEYS = testKeys(3) as [PrivateKey, PrivateKey, PrivateKey];
const [SOURCE, VICTIM, TRAITOR] = KEYS;
/** The source is a quorum by itself, so the chain goes on whatever the victim is told. */
const { genesis } = new TestChain({
  keys: KEYS,
  powers: [7n, 2n, 1n],
  params: { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } },
});
const VALIDATORS = initialValidatorSet(genesis.validators);
/** Enough for a block to travel as a sketch. */
const PADDING = "x".repeat(3000);

interface Trial {
  readonly cluster: Cluster;
  readonly source: Node;
  readonly victim: Omit<NodeOptions, "key">;
  /** How many steps of the clock the lies last. */
  readonly steps: number;
  /** At how many of them it adds a message of its own. */
  readonly addsOneIn: number;
  readonly withholds?: Channel;
  liesOneIn(channel: Channel): number;
  eachStep?(step: number): Promise<unknown>;
}

function mutated(random: Random, [channel, payload]: Message): Message {
  const { id, sum } = channel === Channel.sync ? SyncMessage.decode(payload) : { id: 0 };
  // An answer whose envelope is wrong is only ignored, and the replica then waits out the run.
  if (sum?.$case === "piece" && !random.oneIn(10)) {
    const value = { ...sum.value, bytes: mutateProtobuf(random, sum.value.bytes) };
    return [channel, SyncMessage.encode({ id, sum: { ...sum, value } }).finish()];
  }
  const other = random.pick(Object.values(Channel));
  return [random.oneIn(30) ? other : channel, mutateProtobuf(random, payload)];
}

async function lieTo(random: Random, tally: Tally, trial: Trial): Promise<void> {
  const { cluster, source } = trial;
  const relink = (): void => {
    cluster.hub.disconnect(nodeIdOf(VICTIM.publicKey), source.id);
    cluster.hub.connect(nodeIdOf(VICTIM.publicKey), source.id);
  };
  const meddler = new Meddler(tally, relink);
  meddler.change = (message) => {
    if (message[0] === trial.withholds) return undefined;
    return random.oneIn(trial.liesOneIn(message[0])) ? mutated(random, message) : message;
  };
  const victim = await cluster.add({ ...trial.victim, key: VICTIM, wrapNetwork: meddler.wrap });
  relink();
  for (let step = 0; step < trial.steps; step++) {
    await trial.eachStep?.(step);
    await cluster.advance();
    const header = (await source.chain.status({})).latest?.header;
    if (!header || !random.oneIn(trial.addsOneIn)) continue;
    const latest = { ...header, time: timeFromProto(header.time) };
    const message = traitorsMessage(random, TRAITOR, VALIDATORS, latest);
    meddler.inject(random.oneIn(3) ? message : mutated(random, message));
  }
  meddler.change = (message) => message;
  relink();
  const height = Math.max(await source.height(), 1);
  await cluster.reach(victim, height);
  await cluster.reach(source, height);
  const [own, right] = await Promise.all(
    [victim, source].map(({ chain }) => chain.block({ height })),
  );
  assert.deepEqual(own?.blockId, right?.blockId);
  await cluster.stop();
}

async function startSource(): Promise<{ cluster: Cluster; source: Node }> {
  const cluster = new Cluster(genesis);
  const source = await cluster.add({ key: SOURCE, signs: true });
  await cluster.reach(source, 1);
  return { cluster, source };
}

export const gossip: Target = {
  runsPerSecond: 5,
  prepare: () => async (random, tally) => {
    const { cluster, source } = await startSource();
    await lieTo(random, tally, {
      cluster,
      source,
      victim: { signs: true },
      steps: 15,
      addsOneIn: 1,
      liesOneIn: (channel) => (channel === Channel.consensus ? 6 : 2),
      eachStep: (step) => source.submit(utf8(`key${step}=${step % 2 ? PADDING : ""}`)),
    });
  },
};

/** The chain is made once. In each run a sentry serves it from that disk. */
async function catchingUp(byState: boolean): Promise<Run> {
  const maker = await startSource();
  for (let height = 2; height <= 12; height++) {
    await maker.source.submit(utf8(`key${height}=value`));
    await maker.cluster.reach(maker.source, height);
  }
  const trustHash = (await maker.source.chain.block({ height: 2 })).blockId?.hash;
  await maker.cluster.stop();
  const statesync = { enable: byState, trustHeight: 2, trustHash, discoveryTimeMs: 100 };
  return async (random, tally) => {
    const cluster = new Cluster(genesis, maker.cluster.clock.now());
    await lieTo(random, tally, {
      cluster,
      source: await cluster.add({ key: SOURCE, disk: maker.source.context.disk }),
      victim: { statesync },
      steps: 40,
      addsOneIn: 10,
      // Or gossip would bring so short a chain before sync could.
      withholds: Channel.blockParts,
      liesOneIn: (channel) => (channel !== Channel.sync ? 30 : byState ? 3 : 1),
    });
  };
}

export const blockSync: Target = { runsPerSecond: 10, prepare: () => catchingUp(false) };
export const stateSync: Target = { runsPerSecond: 10, prepare: () => catchingUp(true) };
