import { expect, test } from "vitest";
import { HOLD_MS } from "../src/gossip/neighbours.ts";
import { Puppet, validatorAmongPuppets } from "./support/puppet.ts";

const [NEAR, FAR] = ["d".repeat(40), "e".repeat(40)];

async function withTwoMorePeers(options) {
  const stage = await validatorAmongPuppets(options);
  const near = await new Puppet(stage.cluster, stage.node, NEAR).start();
  const far = await new Puppet(stage.cluster, stage.node, FAR).start();
  for (const peer of [near, far]) await peer.send("position", { height: 1, round: 0 });
  return { ...stage, near, far };
}

test("a vote is held back from its sender's neighbours, for a moment and no longer", async () => {
  const { cluster, puppet, near, far } = await withTwoMorePeers();
  await puppet.send("neighbours", { ids: [NEAR] });
  for (const index of [0, 1]) {
    await puppet.sendVotes(puppet.votes("prevote", 0, undefined, [index]));
    expect([near.votesOf(index).length, far.votesOf(index).length]).toEqual([0, 1]);
    await cluster.clock.advance(HOLD_MS);
    expect(near.votesOf(index)).toHaveLength(1);
  }
});

test("a held vote that the neighbour turns out to have is never sent", async () => {
  const { cluster, puppet, near } = await withTwoMorePeers();
  await puppet.send("neighbours", { ids: [NEAR] });
  const votes = puppet.votes("prevote", 0, undefined, [0]);
  await puppet.sendVotes(votes);
  await near.sendVotes(votes);
  await cluster.clock.advance(HOLD_MS);
  expect(near.votesOf(0)).toEqual([]);
});

test("a node names its links as they come and go, but never a private one", async () => {
  const { cluster, node, puppet, near } = await withTwoMorePeers({ hides: [FAR] });
  expect(puppet.said("neighbours").at(-1).ids).toEqual([puppet.id, NEAR]);
  await near.send("neighbours", { ids: ["../x"] });
  await cluster.until(() => near.drops > 0);
  expect(puppet.said("neighbours").at(-1).ids).toEqual([puppet.id]);
  expect(await node.height()).toBe(0);
});
