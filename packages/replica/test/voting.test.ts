import { addressOf, utf8 } from "@quorate/crypto";
import { keyOf } from "@quorate/testkit";
import { BlockIdFlag, DEFAULT_PARAMS, hasExtension, initialValidatorSet } from "@quorate/types";
import { expect, test } from "vitest";
import { SigningRefused } from "../src/signing/signer.ts";
import { Cluster } from "./support/cluster.ts";
import { ScriptedChain } from "./support/scripted-chain.ts";

const EXTENDED = { abci: { voteExtensionsEnableHeight: 1n } };

test("a signer that refuses everything costs votes, but the node follows, and later votes again", async () => {
  const cluster = new Cluster();
  const [peer, , , node] = await cluster.addMesh(4);
  let isRefusing = true;
  const refusal = () => Promise.reject(new SigningRefused("away"));
  await node.stop();
  node.wrapSigner = (signer) => ({
    publicKey: signer.publicKey,
    get lastSigned() {
      return signer.lastSigned;
    },
    signProposal: (...request) => (isRefusing ? refusal() : signer.signProposal(...request)),
    signVote: (...request) => (isRefusing ? refusal() : signer.signVote(...request)),
  });
  await node.start();
  const index = initialValidatorSet(cluster.genesis.validators).indexOf(
    addressOf(node.key.publicKey),
  );
  const flagIn = async (height) => (await peer.block(height)).lastCommit.signatures[index].flag;

  await cluster.reach(5);
  expect(await Promise.all([2, 3, 4, 5].map(flagIn))).toEqual(Array(4).fill(BlockIdFlag.ABSENT));
  expect(await node.block(5)).toEqual(await peer.block(5));
  expect(node.context.logs).toContainEqual(
    expect.objectContaining({ level: "warn", msg: "the signer refused", why: "away" }),
  );

  isRefusing = false;
  await cluster.reach(8);
  expect(await flagIn(8)).toBe(BlockIdFlag.COMMIT);
});

test.each([
  ["nil carries no extension, and asks for none", false],
  ["a block carries its extension", true],
])("with extensions enabled, a precommit for %s", async (_, isForBlock) => {
  let asked = 0;
  const wrapApp = (app) => ({
    ...app,
    extendVote: () => ({ voteExtension: utf8(`number ${++asked}`) }),
  });
  const script = await ScriptedChain.start({ params: EXTENDED, wrapApp });
  const { puppet, chain } = script;
  expect(await script.verdictOn()).toBe("prevoted");
  const block = isForBlock ? { id: chain.at(1).blockId } : undefined;
  await puppet.sendVotes(puppet.votes("prevote", 0, block, [0, 1, 2]));
  const precommit = script.ownVote({ type: "precommit", height: 1, round: 0 });
  expect(precommit.blockId).toEqual(block?.id);
  expect([hasExtension(precommit), asked]).toEqual([isForBlock, Number(isForBlock)]);
});

test("a validator that has just caught up proposes with the extensions of a height it missed", async () => {
  const cluster = new Cluster(4, { params: { ...DEFAULT_PARAMS, ...EXTENDED } });
  // Equals propose in the set's order, so the last one's turns are at heights 4 and 8.
  const { validators } = initialValidatorSet(cluster.genesis.validators);
  cluster.keys = validators.map(({ address }) => keyOf(cluster.keys, address));
  const seen = new Map();
  const wrapApp = (app) => ({
    ...app,
    extendVote: ({ height }) => ({ voteExtension: utf8(`at ${height}`) }),
    prepareProposal(request) {
      const { votes } = request.localLastCommit;
      seen.set(
        request.height,
        votes.map(({ voteExtension }) => Buffer.from(voteExtension).toString()),
      );
      return app.prepareProposal(request);
    },
  });
  const [peer] = await cluster.addMesh(3, { wrapApp });
  await cluster.reach(7);
  cluster.hub.connect((await cluster.add({ wrapApp })).id, peer.id);
  await cluster.reach(8);
  expect((await peer.block(8)).header.proposerAddress).toEqual(validators[3].address);
  expect(seen.get(8).slice(0, 3)).toEqual(["at 7", "at 7", "at 7"]);
});
