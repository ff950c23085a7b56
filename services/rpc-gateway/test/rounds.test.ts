import { NO_BYTES, toHex } from "@quorate/crypto";
import { RoundEvent, RoundStep } from "@quorate/proto/chain";
import { hasConformanceData, readConformanceJson, signVote } from "@quorate/testkit";
import { proposalToProto, voteToJson, voteToProto } from "@quorate/types";
import { expect, test } from "vitest";
import { gateway, shapeOf } from "./gateway.ts";
import { named, nameOf, subscriber } from "./subscriber.ts";

const roundEvent = (name, fields = {}) => ({
  ...RoundEvent.decode(NO_BYTES),
  ...{ name, height: 1, step: RoundStep.PROPOSE },
  ...fields,
});

function prevote({ chain }, fields = {}) {
  const content = { type: "prevote", height: 1, round: 0, timestamp: 1_500_000_000n, ...fields };
  return signVote(chain.chainId, chain.keys[0], chain.validatorsAt(1), content);
}

test("consensus events have CometBFT's shapes, and are fetched only for their subscribers", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  await client.subscribe("tm.event = 'Tx' AND transfer.amount > 1");
  expect(site.script.reads).not.toContain("roundEvents");

  site.script.roundEvents.push(roundEvent("Lock"));
  await client.subscribe("tm.event EXISTS");
  const vote = prevote(site);
  site.script.roundEvents.push(
    roundEvent("NewRound", { proposer: { address: vote.validatorAddress, index: 2 } }),
    roundEvent("TimeoutPropose"),
    roundEvent("Vote", { vote: voteToProto(vote) }),
  );
  const results = await client.take(3);
  const where = { height: "1", round: 0, step: "RoundStepPropose" };
  const proposer = { address: toHex(vote.validatorAddress), index: 2 };
  expect(results.map(nameOf)).toEqual(["NewRound", "TimeoutPropose", "Vote"]);
  expect(results.map(({ data }) => data)).toEqual([
    { type: "tendermint/event/NewRound", value: { ...where, proposer } },
    { type: "tendermint/event/RoundState", value: where },
    { type: "tendermint/event/Vote", value: { Vote: voteToJson(vote) } },
  ]);
});

test("a replica's restart cancels a subscription to its rounds, and a new one works", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  await client.subscribe(named("Polka"), undefined, "old");
  site.script.recording = "second";
  const { id, error } = await client.next();
  expect([id, error.data]).toEqual(["old", expect.stringContaining("events were missed")]);
  await client.subscribe(named("Polka"), undefined, "new");
  site.script.roundEvents.push(roundEvent("Polka"));
  expect((await client.next()).id).toBe("new");
});

test("a subscriber that stops reading votes is canceled, and a prompt one is not", async () => {
  const site = await gateway();
  const [stalled, prompt] = [await subscriber(site), await subscriber(site)];
  for (const client of [stalled, prompt]) await client.subscribe(named("Vote"));
  stalled.socket.pause();
  const { blockId } = site.chain.addBlock();
  const vote = voteToProto(prevote(site, { type: "precommit", blockId }));
  const extended = { extension: new Uint8Array(1_000_000), extensionSignature: vote.signature };
  for (let round = 0; round < 40; round++) {
    site.script.roundEvents.push(roundEvent("Vote", { vote: { ...vote, ...extended, round } }));
    expect((await prompt.next()).result.data.value.Vote.round).toBe(round);
  }
  stalled.socket.resume();
  let message = await stalled.next();
  for (let round = 0; message.result; message = await stalled.next()) {
    expect(message.result.data.value.Vote.round).toBe(round++);
  }
  expect(message.error.data).toContain("slow client");
});

test.skipIf(!hasConformanceData)("consensus_state has the recorded shape", async () => {
  const { result } = readConformanceJson("rpc/v0.38/response/consensus_state.json");
  expect(shapeOf((await (await gateway()).get("consensus_state")).result)).toEqual(shapeOf(result));
});

test("both routes print a round's votes and blocks as CometBFT does", async () => {
  const site = await gateway();
  site.script.commit(["a=1"]);
  const { blockId, bytes } = site.chain.at(1);
  const vote = prevote(site, { blockId });
  const block = { id: blockId, round: 0, hasParts: [true], isWhole: true };
  const proposal = { ...vote, validRound: -1 };
  const node = { id: "cd".repeat(20), listenAddress: "tcp://0.0.0.0:26656" };
  const peer = { peer: { node, remoteHost: "192.0.2.1" }, height: 1, round: 0, precommits: [] };
  site.script.roundFields = {
    ...{ height: 1, step: RoundStep.PREVOTE, votes: [voteToProto(vote)] },
    ...{ proposal: proposalToProto(proposal), proposed: block, locked: block },
    blocks: [{ blockId, block: bytes }],
    peers: [{ ...peer, hasProposal: true, prevotes: [false, true] }],
  };
  const short = (await site.get("consensus_state")).result.round_state;
  const hash = toHex(blockId.hash);
  expect(short).toMatchObject({
    "height/round/step": "1/0/4",
    ...{ proposal_block_hash: hash, locked_block_hash: hash, valid_block_hash: "" },
  });
  const [first, next] = short.height_vote_set;
  const [who, what, signature] = [vote.validatorAddress, blockId.hash, vote.signature].map((all) =>
    toHex(all.slice(0, 6)),
  );
  expect(first.prevotes[vote.validatorIndex]).toBe(
    `Vote{${vote.validatorIndex}:${who} 1/00/SIGNED_MSG_TYPE_PREVOTE(Prevote) ${what} ${signature} 000000000000 @ 1970-01-01T00:00:01.5Z}`,
  );
  expect(first.prevotes_bit_array).toMatch(/^BA\{4:_*x_*\} 10\/40 = 0\.25$/);
  expect(next.precommits_bit_array).toBe("BA{4:____} 0/40 = 0.00");

  const { round_state, peers } = (await site.get("dump_consensus_state")).result;
  expect(round_state).toMatchObject({
    votes: short.height_vote_set,
    proposal: { Type: 32, height: "1", pol_round: -1 },
    locked_block: (await site.get("block")).result.block,
    locked_block_parts: { "count/total": "1/1", parts_bit_array: "x" },
    ...{ locked_round: 0, valid_round: -1, valid_block: null, last_commit: null },
  });
  expect(peers).toMatchObject([
    {
      node_address: `${node.id}@192.0.2.1:26656`,
      peer_state: {
        round_state: { height: "1", proposal: true, prevotes: "_x", precommits: null },
      },
    },
  ]);
});
