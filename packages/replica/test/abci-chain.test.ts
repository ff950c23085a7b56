import { addressOf, toHex, utf8 } from "@quorate/crypto";
import { MisbehaviorType } from "@quorate/proto/abci";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { systemClock } from "@quorate/runtime";
import { testKeys, until } from "@quorate/testkit";
import { createLocalPeerHub } from "@quorate/transport";
import {
  decodeBlock,
  initialValidatorSet,
  paramsFromProto,
  publicKeyToProto,
  voteToProto,
} from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { doubleVote } from "./support/scripted-chain.ts";
import { startSupervised } from "./support/supervised.ts";

const FIRST = 1000;
const keys = testKeys(2);
const text = (bytes) => Buffer.from(bytes).toString();
const UPDATES = {
  [FIRST]: { validatorUpdates: [{ pubKey: publicKeyToProto(keys[0].publicKey), power: 11n }] },
  [FIRST + 1]: {
    consensusParamUpdates: {
      block: { maxBytes: 2_000_000, maxGas: 7n },
      abci: { voteExtensionsEnableHeight: BigInt(FIRST + 3) },
    },
  },
};

test.each([
  ["socket", "tcp"],
  ["socket", "unix"],
  ["grpc", "tcp"],
  ["grpc", "unix"],
])(
  "over %s and %s, a chain from height 1000 uses every call and update",
  async (protocol, kind) => {
    const { genesis } = new Cluster(2, { initialHeight: FIRST });
    const hub = createLocalPeerHub({ clock: systemClock });
    const calls = {
      prepareProposal: ({ height }) => ({ txs: [utf8(`made at ${height}`)] }),
      extendVote: ({ height }) => ({ voteExtension: utf8(`at ${height}`) }),
      finalizeBlock: ({ height }) => UPDATES[height],
    };
    const [node, peer] = await Promise.all(
      keys.map((key) => startSupervised({ genesis, key, hub, calls, protocol, kind })),
    );
    hub.connect(node.id, peer.id);
    await node.reach(FIRST + 6);
    const { app } = node;
    const at = (call, height) =>
      [app, peer.app].flatMap((it) => it.requests(call)).find((it) => it.height === height);

    // The initial height
    expect(app.heard.slice(0, 2).map(({ call }) => call)).toEqual(["info", "initChain"]);
    expect(app.requests("initChain")).toMatchObject([{ initialHeight: FIRST }]);
    expect(app.requests("finalizeBlock")[0]).toMatchObject({
      height: FIRST,
      decidedLastCommit: { votes: [] },
    });

    // Proposals
    for (const call of ["processProposal", "finalizeBlock"]) {
      expect(at(call, FIRST + 1).txs.map(text)).toEqual([`made at ${FIRST + 1}`]);
    }

    // A validator update signs two heights later, and so shows in the block after that.
    const powersIn = (height) =>
      at("finalizeBlock", height).decidedLastCommit.votes.map(({ validator }) => validator.power);
    expect([...powersIn(FIRST + 2), ...powersIn(FIRST + 3)]).toEqual([10n, 10n, 11n, 10n]);

    // A parameter update
    const chain = node.site.connect(ChainDefinition);
    const gasAt = async (height) =>
      paramsFromProto((await chain.params({ height })).params).block.maxGas;
    expect([await gasAt(FIRST + 1), await gasAt(FIRST + 2)]).toEqual([-1n, 7n]);
    expect(at("prepareProposal", FIRST + 1).maxTxBytes).toBeGreaterThan(2_000_000);
    expect(at("prepareProposal", FIRST + 2).maxTxBytes).toBeLessThan(2_000_000);

    // The enable height, set by that update
    expect(app.requests("extendVote")[0].height).toBe(FIRST + 3);
    const [verified] = app.requests("verifyVoteExtension");
    expect([text(verified.voteExtension), toHex(verified.validatorAddress)]).toEqual([
      `at ${FIRST + 3}`,
      toHex(addressOf(keys[1].publicKey)),
    ]);
    const extensionsIn = (height) =>
      at("prepareProposal", height).localLastCommit.votes.map((vote) => text(vote.voteExtension));
    expect(extensionsIn(FIRST + 3)).toEqual(["", ""]);
    expect(extensionsIn(FIRST + 4)).toEqual(Array(2).fill(`at ${FIRST + 3}`));

    // Misbehaviour, with the power at the time of the offence
    const validators = initialValidatorSet(genesis.validators);
    const [first, second] = doubleVote(keys[0], validators, FIRST).map(voteToProto);
    await until(() => node.site.connect(EvidencePoolDefinition).report({ first, second }));
    const accusing = await until(() =>
      app.requests("finalizeBlock").find(({ misbehavior }) => misbehavior.length > 0),
    );
    expect(accusing.misbehavior).toEqual([
      {
        type: MisbehaviorType.DUPLICATE_VOTE,
        validator: { address: Uint8Array.from(addressOf(keys[0].publicKey)), power: 10n },
        height: FIRST,
        time: at("finalizeBlock", FIRST).time,
        totalVotingPower: 20n,
      },
    ]);
    for (const call of ["prepareProposal", "processProposal"]) {
      const requests = [app, peer.app].flatMap((it) => it.requests(call));
      expect(requests.map(({ misbehavior }) => misbehavior)).toContainEqual(accusing.misbehavior);
    }

    // A replay repeats each request exactly, and the chain goes on.
    await node.reach(accusing.height);
    const blockOf = async (it, height) =>
      decodeBlock((await it.site.connect(ChainDefinition).block({ height })).block);
    await node.replaceApp();
    await node.reach(app.height + 3);
    const before = app.requests("finalizeBlock");
    expect(node.app.requests("initChain")).toEqual(app.requests("initChain"));
    expect(node.app.requests("finalizeBlock").slice(0, before.length)).toEqual(before);
    expect(await blockOf(node, app.height + 1)).toEqual(await blockOf(peer, app.height + 1));
  },
);
