// A faulty proposer signs a mutated block. If the replica prevotes it, it must be able to execute it.
// If not, it must still decide the right block in the next round.
import assert from "node:assert/strict";
import { HASH_BYTES, type PrivateKey, utf8 } from "@quorate/crypto";
import { forgeBlock, keyOf, signCommit, signVote, TestChain, testBlockId } from "@quorate/testkit";
import {
  type BlockId,
  commitHash,
  DEFAULT_PARAMS,
  dataHash,
  decodeBlock,
  duplicateVoteEvidence,
  type Evidence,
  encodeBlock,
  evidenceListHash,
  headerHash,
  InvalidDataError,
  partSetHeaderOf,
  SECOND,
  txHash,
  type Validator,
  type Vote,
} from "@quorate/types";
import { mutateProtobuf } from "../mutate/protobuf.ts";
import { Cluster } from "../replica/cluster.ts";
import { type Offered, Puppet } from "../replica/puppet.ts";
import type { Target } from "../target.ts";

/** The first whose block can hold evidence of an attack on the first. */
const HEIGHT = 3;
/** The last in the set, which does not propose before that. */
const VICTIM = 3;

function evidenceAgainst(chain: TestChain): Evidence[] {
  const first = chain.at(1);
  const { validators, header } = first;
  const guilty = validators.validators.slice(0, VICTIM);
  const keys = guilty.map(({ address }) => keyOf(chain.keys, address));
  const votes = ["a", "b"].map(testBlockId).map((blockId) => {
    const content = { type: "prevote", height: 1, round: 0, blockId, timestamp: 1n } as const;
    return signVote(chain.chainId, keys[0] as PrivateKey, validators, content);
  }) as [Vote, Vote];
  const scene = { chainId: chain.chainId, validators, blockTime: header.time };
  const attack = {
    kind: "light-client-attack",
    conflicting: forgeBlock(first, keys),
    proposer: validators.proposer as Validator,
    commonHeight: 1,
    guilty,
    totalPower: validators.totalPower,
    timestamp: header.time,
  } as const;
  return [duplicateVoteEvidence(...votes, scene), attack];
}

/** Makes the header's hashes cover the changed body, if it still decodes, so that later rules run. */
function sealed(mutated: Uint8Array, otherwise: BlockId): Offered {
  let [bytes, hash] = [mutated, otherwise.hash];
  try {
    const block = decodeBlock(mutated);
    const header = {
      ...block.header,
      dataHash: dataHash(block.txs.map(txHash)),
      lastCommitHash: commitHash(block.lastCommit),
      evidenceHash: evidenceListHash(block.evidence),
    };
    [bytes, hash] = [encodeBlock({ ...block, header }), headerHash(header)];
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
  }
  return { height: HEIGHT, bytes, blockId: { hash, parts: partSetHeaderOf(bytes) } };
}

export const proposedBlock: Target = {
  runsPerSecond: 40,
  prepare() {
    // As an empty kvstore reports them.
    const params = { ...DEFAULT_PARAMS, version: { app: 1n } };
    const chain = new TestChain({ params, appHash: new Uint8Array(HASH_BYTES) });
    const { chainId, keys, genesis } = chain;
    const absent = [VICTIM];
    const earlier = [chain.addBlock({ absent }), chain.addBlock({ absent })];
    const body = { txs: [utf8(`a=${"1".repeat(500)}`)], evidence: evidenceAgainst(chain) };
    const valid = chain.addBlock({ ...body, absent, round: 1 });
    const { validators, header } = valid;
    const key = keyOf(keys, (validators.validators[VICTIM] as Validator).address);
    return async (random, tally) => {
      const cluster = new Cluster(genesis, header.time);
      const [victim, puppet] = [await cluster.add({ key, signs: true }), new Puppet(cluster)];
      await puppet.linkTo(victim);
      for (const { commit, bytes } of earlier) {
        await puppet.moveTo(commit.height);
        await puppet.decide(commit, bytes);
        await cluster.reach(victim, commit.height);
      }
      await puppet.moveTo(HEIGHT);
      const block = sealed(mutateProtobuf(random, valid.bytes), valid.blockId);
      if (block.bytes.length > 0) {
        await puppet.propose(chainId, keyOf(keys, header.proposerAddress), block);
      }
      await cluster.advance(500);
      const isPrevoted = puppet.heard.some(({ height, blockId }) => height === HEIGHT && blockId);
      tally.count(isPrevoted);
      const { blockId, bytes } = isPrevoted ? block : valid;
      const content = {
        height: HEIGHT,
        round: 1,
        blockId,
        timestamp: header.time + SECOND,
        absent,
      };
      await puppet.decide(signCommit(chainId, keys, validators, content), bytes);
      await cluster.reach(victim, HEIGHT);
      assert.deepEqual((await victim.chain.block({ height: HEIGHT })).blockId?.hash, blockId.hash);
      await cluster.stop();
    };
  },
};
