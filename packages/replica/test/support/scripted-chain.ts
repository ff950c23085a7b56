import { addressOf } from "@quorate/crypto";
import { keyOf, signVote, TestChain, testBlockId, testKeys } from "@quorate/testkit";
import {
  commitHash,
  DEFAULT_PARAMS,
  duplicateVoteEvidence,
  encodeBlock,
  evidenceListHash,
  headerHash,
  proposalSignBytes,
  proposalToProto,
  splitIntoParts,
  votesOf,
} from "@quorate/types";
import { CHAIN_ID, Cluster } from "./cluster.ts";
import { Puppet } from "./puppet.ts";

/** Makes the header's hashes fit the body, so that a block is wrong only where a test means it. */
function seal(block) {
  const header = {
    ...block.header,
    lastCommitHash: commitHash(block.lastCommit),
    evidenceHash: evidenceListHash(block.evidence),
  };
  const { header: partSet, parts } = splitIntoParts(encodeBlock({ ...block, header }));
  return { id: { hash: headerHash(header), parts: partSet }, parts, height: header.height };
}

/** Two prevotes of one key, signed as a member of `validators`. */
export function doubleVote(key, validators, height, labels = ["x", "y"]) {
  const content = { type: "prevote", height, round: 0, timestamp: 5n };
  return labels.map((label) =>
    signVote(CHAIN_ID, key, validators, { ...content, blockId: testBlockId(label) }),
  );
}

/**
 * A puppet writes the chain, height by height, as four validators of power 10. The real validator
 * has power 1, so it is last in the set, is needed for no quorum, and does not propose.
 */
export class ScriptedChain {
  static async start({ params = {}, ...options } = {}) {
    const cluster = new Cluster(5);
    const keys = testKeys(5);
    // The hash and the version are those that kvstore starts with.
    const chain = new TestChain({
      keys,
      powers: [10n, 10n, 10n, 10n, 1n],
      genesisTime: cluster.clock.now(),
      appHash: new Uint8Array(32),
      params: { ...DEFAULT_PARAMS, version: { app: 1n }, ...params },
    });
    cluster.genesis = chain.genesis;
    const node = await cluster.add({ key: keys[4], ...options });
    const puppet = await new Puppet(cluster, node).start();
    await puppet.send("position", { height: 1, round: 0 });
    return Object.assign(new ScriptedChain(), { cluster, chain, node, puppet });
  }

  /** Adds a block to the chain, and has the node commit it. */
  async commit(options = {}) {
    const { chain, puppet, node, cluster } = this;
    const absent = [chain.validatorsAt(chain.height + 1).size - 1];
    const { block, commit } = chain.addBlock({ absent, ...options });
    const precommits = votesOf(commit).filter(({ blockId }) => blockId);
    await puppet.sendVotes(precommits, "certificate");
    await puppet.sendParts(seal(block));
    await cluster.until(async () => (await node.height()) === chain.height, 0);
    await puppet.send("position", { height: chain.height + 1, round: 0 });
  }

  async commitUpTo(height, options = {}) {
    while (this.chain.height < height) await this.commit(options);
  }

  /** Proposes the next block, changed. Gives "prevoted", or the reason that was logged for nil. */
  async verdictOn(change = (_block) => ({})) {
    const { chain, puppet, node } = this;
    const { block, validators } = chain.addBlock();
    const sealed = seal({ ...block, ...change(block) });
    const { height, id: blockId } = sealed;
    const content = { height, round: 0, validRound: -1, blockId, timestamp: 0n };
    const key = keyOf(chain.keys, validators.proposer.address);
    const signature = key.sign(proposalSignBytes(CHAIN_ID, content));
    await puppet.send("proposal", proposalToProto({ ...content, signature }));
    await puppet.sendParts(sealed);

    const prevote = this.ownVote({ type: "prevote", height, round: 0 });
    if (!prevote) throw new Error("the node did not prevote");
    if (prevote.blockId) return "prevoted";
    return `nil: ${node.context.logs.findLast((line) => line.height === height && line.why)?.why}`;
  }

  ownVote({ type, height, round }) {
    const index = this.chain.validatorsAt(height).indexOf(addressOf(this.node.key.publicKey));
    return this.puppet
      .votesOf(index)
      .find((vote) => vote.type === type && vote.height === height && vote.round === round);
  }

  /** Evidence against the first key. */
  evidenceAt(height, labels = ["x", "y"]) {
    const { validators, header } = this.chain.at(height);
    const votes = doubleVote(this.chain.keys[0], validators, height, labels);
    return duplicateVoteEvidence(...votes, { validators, blockTime: header.time });
  }
}
