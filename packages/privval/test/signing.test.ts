import { NO_BYTES, utf8 } from "@quorate/crypto";
import { Proposal, Vote } from "@quorate/proto/types";
import { SignerUnavailable, SigningRefused } from "@quorate/replica/signing";
import { testBlockId, until } from "@quorate/testkit";
import { extensionSignBytes, proposalSignBytes, timeToProto, voteSignBytes } from "@quorate/types";
import { describe, expect, test } from "vitest";
import {
  BLOCK,
  CHAIN,
  connectedNode,
  honest,
  KEY,
  OTHER_KEY,
  PROPOSAL,
  startNode,
  TIME,
  tcp,
  unix,
  vote,
} from "./support/node.ts";
import { answerWith, refusal } from "./support/signers.ts";

const PRECOMMIT = vote({ type: "precommit" });
const signatureOf = (content) => Uint8Array.from(KEY.sign(voteSignBytes(CHAIN, content)));

/** Signs another vote than the one asked for. */
const changing = (changes) => (request) =>
  honest({ ...request, value: { vote: { ...request.value.vote, ...changes } } });

test.each([tcp, unix])("proposals, votes and the largest extension are signed (%o)", async (at) => {
  const node = await startNode(await at());
  await node.admit();
  const { signature } = await node.signer.signProposal(CHAIN, PROPOSAL);
  expect(signature).toEqual(Uint8Array.from(KEY.sign(proposalSignBytes(CHAIN, PROPOSAL))));
  const extension = new Uint8Array(1024 * 1024).fill(3);
  expect(await node.signer.signVote(CHAIN, PRECOMMIT, extension)).toEqual({
    timestamp: TIME,
    signature: signatureOf(PRECOMMIT),
    extensionSignature: Uint8Array.from(
      KEY.sign(extensionSignBytes(CHAIN, { ...PRECOMMIT, extension })),
    ),
  });
});

test("where extensions are off, a signature of the empty one is left out", async () => {
  const { node } = await connectedNode();
  expect((await node.signer.signVote(CHAIN, PRECOMMIT)).extensionSignature).toEqual(NO_BYTES);
});

test("the signer may change the time, and may send back only that and the signature", async () => {
  const { node, remote } = await connectedNode();
  remote.answer = (request) => {
    const { timestamp, signature } = changing({ timestamp: timeToProto(7n) })(request).value.vote;
    const bare = { ...Vote.decode(NO_BYTES), timestamp, signature };
    return { $case: "signedVoteResponse", value: { vote: bare } };
  };
  expect(await node.signer.signVote(CHAIN, vote())).toMatchObject({
    timestamp: 7n,
    signature: signatureOf(vote({ timestamp: 7n })),
  });
});

test.each([
  ["another block", changing({ blockId: testBlockId("other") }), /not for what was asked/],
  ["another height", changing({ height: 6 }), /not for what was asked/],
  ["another round", changing({ round: 1 }), /not for what was asked/],
  ["another extension", changing({ extension: utf8("other") }), /extension's signature/],
  ["another chain", answerWith(KEY, "other"), /another key or chain id/],
  ["another key", answerWith(OTHER_KEY, CHAIN), /another key or chain id/],
  ["another kind", () => ({ $case: "pingResponse", value: {} }), /expected a vote/],
  ["too many bytes", () => refusal("x".repeat(20_000)), /expected at most/],
])("an answer with %s is not used, and ends the connection", async (_, answer, why) => {
  const { node, remote } = await connectedNode();
  remote.answer = answer;
  const signing = node.signer.signVote(CHAIN, PRECOMMIT, utf8("mine")).catch((error) => error);
  await remote.closed;
  await node.clock.advance(5000);
  expect(await signing).toBeInstanceOf(SignerUnavailable);
  expect(node.why()).toMatch(why);
  expect(node.signer.lastSigned).toBeUndefined();
  expect(node.failures).toEqual([]);
});

test("a proposal without a valid signature is not used", async () => {
  const { node, remote } = await connectedNode();
  const proposal = { ...Proposal.decode(NO_BYTES), timestamp: timeToProto(TIME) };
  remote.answer = () => ({ $case: "signedProposalResponse", value: { proposal } });
  const signing = node.signer.signProposal(CHAIN, PROPOSAL).catch((error) => error);
  await remote.closed;
  await node.clock.advance(5000);
  expect(await signing).toBeInstanceOf(SignerUnavailable);
  expect(node.why()).toMatch(/not for what was asked/);
});

test("a refusal makes the node unready until the next signature", async () => {
  const { node, remote } = await connectedNode();
  remote.answer = () => refusal("height regression");
  await expect(node.signer.signVote(CHAIN, vote())).rejects.toThrow(SignerUnavailable);
  expect(node.why()).toBe('the signer refused a prevote: "height regression"');
  remote.answer = honest;
  await node.signer.signVote(CHAIN, vote());
  expect(node.why()).toBeUndefined();
});

test("a slow signer holds the replica up once, and its late answer is kept", async () => {
  const { node, remote } = await connectedNode();
  const held = [];
  remote.answer = (request) => new Promise((done) => held.push(() => done(honest(request))));
  const signing = node.signer.signVote(CHAIN, vote()).catch((error) => error);
  const release = await until(() => held[0]);
  await node.clock.advance(5000);
  expect(await signing).toBeInstanceOf(SignerUnavailable);
  expect(node.why()).toMatch(/has not answered/);
  await expect(node.signer.signVote(CHAIN, PRECOMMIT)).rejects.toThrow(/has not answered/);

  release();
  await node.ready();
  const again = await node.signer.signVote(CHAIN, vote({ timestamp: TIME + 1n }));
  expect(again.signature).toEqual(signatureOf(vote()));
});

describe("the local record", () => {
  test("it outlives a restart, and guards even a signer that keeps none", async () => {
    const first = (await connectedNode()).node;
    await first.signer.signVote(CHAIN, PRECOMMIT, utf8("one"));
    await first.stop();

    const { node } = await connectedNode({ disk: first.disk });
    const { signer } = node;
    expect(signer.lastSigned).toMatchObject({ height: 5, step: "precommit", blockId: BLOCK });
    await expect(signer.signVote(CHAIN, vote())).rejects.toThrow(/before the last signed/);
    const nil = { ...PRECOMMIT, blockId: undefined };
    await expect(signer.signVote(CHAIN, nil)).rejects.toThrow(/already signed/);
    const extension = utf8("two");
    const again = await signer.signVote(CHAIN, { ...PRECOMMIT, timestamp: TIME + 1n }, extension);
    expect(again.timestamp).toBe(TIME);
    expect([...again.signature]).toEqual([...signatureOf(PRECOMMIT)]);
    expect([...again.extensionSignature]).toEqual([
      ...KEY.sign(extensionSignBytes(CHAIN, { ...PRECOMMIT, extension })),
    ]);
  });

  test("if it cannot be written, no signature leaves and the node stops", async () => {
    const { node } = await connectedNode();
    const full = new Error("no space left");
    node.disk.replace = () => Promise.reject(full);
    await expect(node.signer.signVote(CHAIN, vote())).rejects.toBe(full);
    expect(node.failures).toEqual([full]);
  });
});

describe("a height that begins in a later round", () => {
  const usedElsewhere = (request) =>
    request.value.vote?.round === 0 ? refusal("step regression") : honest(request);

  test("it is signed once the signer has shown that it precommitted nothing there", async () => {
    const { node, remote } = await connectedNode();
    await node.signer.signVote(CHAIN, vote({ round: 2 }));
    await node.signer.signVote(CHAIN, vote({ round: 3 }));
    expect(remote.requests.slice(1).map(({ value }) => value.vote.round)).toEqual([0, 2, 3]);
    expect(remote.requests[1].value.vote.blockId.hash).toHaveLength(0);
  });

  test("it is sat out if another home may have locked there, but the next is not", async () => {
    const { node, remote } = await connectedNode();
    remote.answer = usedElsewhere;
    await expect(node.signer.signVote(CHAIN, vote({ round: 1 }))).rejects.toThrow(SigningRefused);
    expect(node.why()).toMatch(/sits out height 5 until .* no lock/);
    expect(node.signer.lastSigned).toBeUndefined();
    remote.answer = honest;
    await node.signer.signVote(CHAIN, vote({ height: 6 }));
    expect(node.signer.lastSigned.height).toBe(6);
  });

  test("the operator may overrule that", async () => {
    const { node, remote } = await connectedNode({ consensus: { unsafeForgetLockAtHeight: 5 } });
    remote.answer = usedElsewhere;
    await node.signer.signVote(CHAIN, vote({ round: 1 }));
    expect(node.signer.lastSigned.round).toBe(1);
  });
});
