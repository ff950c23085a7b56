import { RoundStep } from "@quorate/proto/chain";
import { expect, test } from "vitest";
import { Recording } from "../src/watch/recording.ts";
import { Cluster } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

const PRESENT = { recording: "", next: 0 };

/** Each call gives what has happened since the last. */
async function listenTo({ chain }) {
  let { cursor } = await chain.roundEvents(PRESENT);
  return async () => {
    const reply = await chain.roundEvents(cursor);
    expect(reply.missed).toBe(false);
    cursor = reply.cursor;
    return reply.events;
  };
}

/** A step stands for the event that announces it. */
function story(events) {
  const stepName = (step) => Object.keys(RoundStep).find((key) => RoundStep[key] === step);
  const word = ({ name, step }) => (name === "NewRoundStep" ? stepName(step) : name);
  return events
    .filter(({ vote }) => !vote)
    .map(word)
    .join(" ");
}

test("a validator tells of its timeouts, and of a lock that it takes, renews and moves", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  const news = await listenTo(node);
  const [a, b] = [puppet.block("a"), puppet.block("b")];
  async function lock(round, block, validRound = -1) {
    await puppet.propose(round, block, validRound);
    await puppet.sendVotes(puppet.votes("prevote", round, block, [0, 1, 2]));
    return story(await news());
  }
  async function failRound(round) {
    await puppet.sendVotes(puppet.votes("precommit", round, undefined, [0, 1]));
    await cluster.until(async () => (await node.chain.roundState({})).round > round);
    return story(await news());
  }

  expect(await lock(0, a)).toBe(
    "NewRound PROPOSE CompleteProposal PREVOTE ValidBlock Polka Lock PRECOMMIT",
  );
  expect(await failRound(0)).toBe("TimeoutWait NewRound PROPOSE");
  expect(await lock(1, a, 0)).toBe("CompleteProposal PREVOTE ValidBlock Polka Relock PRECOMMIT");
  await failRound(1);

  await cluster.until(async () => (await node.chain.roundState({})).step === RoundStep.PREVOTE);
  expect(story(await news())).toBe("TimeoutPropose PREVOTE");
  expect(await lock(2, b)).toBe(
    "CompleteProposal PREVOTE_WAIT ValidBlock Polka Unlock Lock PRECOMMIT",
  );
  const state = await node.chain.roundState({ inFull: true });
  expect(state).toMatchObject({ round: 2, locked: { id: b.id, round: 2, isWhole: true } });
  expect(state.blocks.map(({ blockId }) => blockId)).toEqual([b.id]);

  await puppet.sendVotes(puppet.votes("precommit", 2, b, [0, 1]));
  await cluster.reach(1);
  expect(story(await news())).toBe("COMMIT NEW_HEIGHT");
});

test("a sentry tells of every vote once, follows the steps, and hides its validator", async () => {
  const cluster = new Cluster();
  const [hidden, open] = await cluster.addMesh(4);
  const sentry = await cluster.add({ sentry: true, hides: [hidden.id] });
  for (const { id } of [hidden, open]) cluster.hub.connect(sentry.id, id);
  await cluster.reach(1);
  const news = await listenTo(sentry);
  await cluster.reach(4);
  const events = await news();

  const third = events.filter(({ vote, height }) => (vote?.height ?? height) === 3);
  expect(story(third)).toBe(
    "NEW_HEIGHT NewRound PROPOSE CompleteProposal PREVOTE ValidBlock Polka PRECOMMIT COMMIT",
  );
  const votes = third.flatMap(({ vote }) => (vote ? `${vote.type}/${vote.validatorIndex}` : []));
  expect(votes.sort().join(" ")).toBe("1/0 1/1 1/2 1/3 2/0 2/1 2/2 2/3");
  const { proposer } = third.find(({ name }) => name === "NewRound");
  expect([...proposer.address]).toEqual([...(await sentry.block(3)).header.proposerAddress]);

  const { peers, lastPrecommits } = await sentry.chain.roundState({ inFull: true });
  expect(peers.map(({ peer }) => peer.node.id)).toEqual([open.id]);
  expect(lastPrecommits.length).toBeGreaterThanOrEqual(3);
});

test("a watched network makes the same blocks as one that nobody watches", async () => {
  const blocks = [];
  for (const isWatched of [false, true]) {
    const cluster = new Cluster();
    const nodes = await cluster.addMesh(3);
    await cluster.until(async () => {
      for (const { chain } of isWatched ? nodes : []) {
        await Promise.all([chain.roundEvents(PRESENT), chain.roundState({ inFull: true })]);
      }
      return (await nodes[0].height()) >= 5;
    });
    blocks.push(await nodes[0].block(5));
  }
  expect(blocks[1]).toEqual(blocks[0]);
});

test("recording ends when nobody asks, and a listener that returns is told so", async () => {
  const cluster = new Cluster(1);
  const { chain } = await cluster.add();
  const { cursor } = await chain.roundEvents(PRESENT);
  await cluster.clock.advance(12_000);
  expect(await chain.roundEvents(cursor)).toMatchObject({ events: [], missed: true });
});

test("a recording keeps only its latest events, and says when a reader has lost some", () => {
  const recording = new Recording("only");
  for (let count = 0; count < 20; count++) {
    recording.add({ round: count, vote: { extension: new Uint8Array(1_000_000) } });
  }
  expect(recording.after({ recording: "only", next: 10 }).missed).toBe(true);
  const { events } = recording.after({ recording: "only", next: 18 });
  expect(events.map(({ round }) => round)).toEqual([18, 19]);
});
