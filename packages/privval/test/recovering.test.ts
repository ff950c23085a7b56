import { utf8, verifySignature } from "@quorate/crypto";
import { FileSigner, SignerUnavailable } from "@quorate/replica/signing";
import { testBlockId, until } from "@quorate/testkit";
import { extensionSignBytes } from "@quorate/types";
import { describe, expect, test } from "vitest";
import { CHAIN, connectedNode, honest, KEY, OTHER_KEY, TIME, vote } from "./support/node.ts";

const PRECOMMIT = vote({ type: "precommit" });

test("a late answer's extension signature is kept, so a slow signer's precommit leaves", async () => {
  const { node, remote } = await connectedNode();
  const [held, extension] = [[], utf8("mine")];
  remote.answer = (request) => new Promise((done) => held.push(() => done(honest(request))));
  const first = node.signer.signVote(CHAIN, PRECOMMIT, extension).catch((error) => error);
  const release = await until(() => held[0]);
  await node.clock.advance(5000);
  expect(await first).toBeInstanceOf(SignerUnavailable);
  release();
  await node.ready();

  const again = node.signer.signVote(CHAIN, PRECOMMIT, extension).catch((error) => error);
  await node.clock.advance(5000);
  expect(await again).toMatchObject({ timestamp: TIME });
  const signBytes = extensionSignBytes(CHAIN, { ...PRECOMMIT, extension });
  expect(verifySignature(KEY.publicKey, signBytes, (await again).extensionSignature)).toBe(true);
});

test("a node that left the validator set during an outage is ready once its signer is back", async () => {
  const { node, remote } = await connectedNode();
  remote.socket.destroy();
  await until(node.why);
  const missed = node.signer.signVote(CHAIN, vote()).catch((error) => error);
  await node.clock.advance(65_000);
  expect(await missed).toBeInstanceOf(SignerUnavailable);
  expect(node.why()).toMatch(/no signer is connected/);
  await node.admit();
  expect(node.why()).toBeUndefined();
});

describe("a switch between the key file and a remote signer", () => {
  const withKeyFile = ({ disk, config }, key) =>
    FileSigner.open(key, disk, config.privValidatorStateFile);

  test("each repeats what the other signed, and refuses what conflicts", async () => {
    const conflicting = (content) => ({ ...content, blockId: testBlockId("other") });
    const first = (await connectedNode()).node;
    const prevote = await first.signer.signVote(CHAIN, vote());
    await first.stop();

    const local = await withKeyFile(first, KEY);
    await expect(local.signVote(CHAIN, conflicting(vote()))).rejects.toThrow(/already signed/);
    const repeated = await local.signVote(CHAIN, vote({ timestamp: TIME + 1n }));
    expect([...repeated.signature]).toEqual([...prevote.signature]);
    const precommit = await local.signVote(CHAIN, PRECOMMIT);

    const { signer } = (await connectedNode({ disk: first.disk })).node;
    await expect(signer.signVote(CHAIN, conflicting(PRECOMMIT))).rejects.toThrow(/already signed/);
    const again = await signer.signVote(CHAIN, { ...PRECOMMIT, timestamp: TIME + 1n });
    expect([...again.signature]).toEqual([...precommit.signature]);
  });

  test("neither passes off another key's recorded signature as its own", async () => {
    const first = (await connectedNode()).node;
    await first.signer.signVote(CHAIN, vote());
    await first.stop();

    const local = await withKeyFile(first, OTHER_KEY);
    await expect(local.signVote(CHAIN, vote())).rejects.toThrow(/another key's signature/);
    await local.signVote(CHAIN, PRECOMMIT);
    const { signer } = (await connectedNode({ disk: first.disk })).node;
    await expect(signer.signVote(CHAIN, PRECOMMIT)).rejects.toThrow(/another key's signature/);
  });
});
