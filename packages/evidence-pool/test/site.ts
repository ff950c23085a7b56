import { equalBytes, type PrivateKey } from "@quorate/crypto";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import type { EvidenceList } from "@quorate/proto/types";
import { createMemoryDisk, type Disk } from "@quorate/storage";
import { ManualClock, signVote, TestChain, testBlockId, testContext } from "@quorate/testkit";
import { CallError, createLocalSite, topics } from "@quorate/transport";
import {
  blockMetaToProto,
  duplicateVoteEvidence,
  type Evidence,
  evidenceHash,
  evidenceToProto,
  paramsToProto,
  signedHeaderToProto,
  type Vote,
  validatorSetToProto,
  voteToProto,
} from "@quorate/types";
import { EvidencePool } from "../src/index.ts";

export interface Offence {
  height?: number;
  round?: number;
  key?: PrivateKey;
  blocks?: [string, string];
  extension?: Uint8Array;
}

export function doubleVote(chain: TestChain, offence: Offence = {}): [Vote, Vote] {
  const { height = 1, round = 0, key = chain.keys[0], blocks = ["x", "y"], extension } = offence;
  const content = { type: "precommit", height, round, timestamp: 5n, extension } as const;
  const vote = (label: string) =>
    signVote(chain.chainId, key, chain.validatorsAt(height), {
      ...content,
      blockId: testBlockId(label),
    });
  return [vote(blocks[0]), vote(blocks[1])];
}

export function evidenceOf(chain: TestChain, offence: Offence = {}): Evidence {
  const { validators, header } = chain.at(offence.height ?? 1);
  const scene = { chainId: chain.chainId, validators, blockTime: header.time };
  return duplicateVoteEvidence(...doubleVote(chain, offence), scene);
}

export const listOf = (...pieces: Evidence[]) => ({ evidence: pieces.map(evidenceToProto) });

/** Serves the test chain as a replica would, and notes what it was asked. */
function scriptedReplica(chain: TestChain) {
  const state = { earliest: chain.genesis.initialHeight, metasRead: 0, blocksRead: [] as number[] };
  const meta = (height: number) => {
    const { blockId, header, bytes } = chain.at(height);
    return blockMetaToProto({ blockId, header, blockSize: bytes.length, numTxs: 0 });
  };
  const held = (height: number) => {
    if (height < state.earliest || height > chain.height) throw new CallError("not-found", "gone");
    return chain.at(height);
  };
  const calls = {
    status: () =>
      chain.blocks.length ? { earliest: meta(state.earliest), latest: meta(chain.height) } : {},
    params: () => ({ params: paramsToProto(chain.genesis.params) }),
    validators: ({ height }) => ({ validators: validatorSetToProto(held(height).validators) }),
    commit: ({ height }) => ({
      signedHeader: signedHeaderToProto(held(height)),
      canonical: height < chain.height,
    }),
    block({ height }) {
      state.blocksRead.push(height);
      return { block: held(height).bytes };
    },
    blockMetas({ first, last }) {
      const from = Math.max(first, state.earliest);
      const length = Math.max(0, Math.min(last, chain.height, from + 99) - from + 1);
      state.metasRead += length;
      return { metas: Array.from({ length }, (_, index) => meta(from + index)) };
    },
    committedEvidence({ hashes }) {
      const all = chain.blocks.flatMap(({ block }) => block.evidence.map(evidenceHash));
      return { hashes: hashes.filter((hash) => all.some((known) => equalBytes(known, hash))) };
    },
  };
  return { state, calls };
}

/** An evidence pool on an in-process site whose clock stands still until the test moves it. */
export async function startSite(
  chain = new TestChain().addBlocks(3),
  { disk = createMemoryDisk("/memory") as Disk, away = false, earliest = 0 } = {},
) {
  const clock = new ManualClock();
  const site = createLocalSite({ clock });
  const replica = scriptedReplica(chain);
  if (earliest) replica.state.earliest = earliest;
  const serveChain = () => site.serve(ChainDefinition, replica.calls);
  const stopChain = away ? () => {} : serveChain();
  const pool = await EvidencePool.open(testContext({ clock, disk }), site);
  const stopServing = site.serve(EvidencePoolDefinition, pool.calls);
  const client = site.connect(EvidencePoolDefinition);
  const published: EvidenceList[] = [];
  const offers: EvidenceList[] = [];
  site.bus.subscribe(topics.evidenceVerified, (list) => published.push(list));
  client.offers({ message: (list) => offers.push(list), closed() {} });
  await clock.advance(0);

  return {
    ...{ chain, clock, disk, pool, published, offers, replica, serveChain, stopChain },
    async report([first, second]: Vote[]) {
      await client.report({ first: voteToProto(first), second: second && voteToProto(second) });
      await clock.advance(0);
    },
    submit: (evidence: Evidence) => client.submit(evidenceToProto(evidence)),
    receive(list: EvidenceList) {
      site.bus.publish(topics.evidenceReceived, list);
      return clock.advance(100);
    },
    announceBlock() {
      site.bus.publish(topics.blockCommitted, { height: chain.height });
      return clock.advance(0);
    },
    async stop() {
      stopServing();
      await pool.stop();
      await clock.advance(0);
    },
  };
}
