import { BlockPart, ConsensusMessage } from "@quorate/proto/gossip";
import { keyOf, signVote } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import {
  commitHash,
  dataHash,
  EMPTY_COMMIT,
  encodeBlock,
  evidenceListHash,
  headerHash,
  initialValidatorSet,
  proposalSignBytes,
  proposalToProto,
  rotateProposer,
  SECOND,
  splitIntoParts,
  txHash,
  voteFromProto,
  voteToProto,
} from "@quorate/types";
import { CHAIN_ID, Cluster } from "./cluster.ts";

/** A peer that plays every other validator at the first height, and says what a test tells it to. */
export class Puppet {
  heard = [];
  /** The encoded lists that the node has sent on this link. */
  evidence = [];
  /** The parts, sketches and wanted transactions that the node has sent. */
  pieces = [];
  link = undefined;
  drops = 0;

  constructor(cluster, node, id = "f".repeat(40)) {
    Object.assign(this, { cluster, node, id });
    this.validators = initialValidatorSet(cluster.genesis.validators);
  }

  async start() {
    const { hub } = this.cluster;
    await hub.network(this.id).start({
      connected: (link) => {
        this.link = link;
        this.heard = [];
        this.evidence = [];
        this.pieces = [];
      },
      received: (_, channel, payload) => {
        if (channel === Channel.consensus) this.heard.push(ConsensusMessage.decode(payload).sum);
        if (channel === Channel.blockParts) this.pieces.push(BlockPart.decode(payload));
        if (channel === Channel.evidence) this.evidence.push(Uint8Array.from(payload));
      },
      drained() {},
      disconnected: () => {
        this.link = undefined;
        this.drops++;
      },
    });
    hub.connect(this.id, this.node.id);
    await this.cluster.until(() => this.link);
    return this;
  }

  async sendBytes(channel, bytes) {
    this.link.send(channel, bytes);
    await this.cluster.clock.advance(0);
  }

  send($case, given) {
    const value = $case === "position" ? { firstBlock: 1, firstHeader: 1, ...given } : given;
    return this.sendBytes(
      Channel.consensus,
      ConsensusMessage.encode({ sum: { $case, value } }).finish(),
    );
  }

  keyAt(index) {
    return keyOf(this.cluster.keys, this.validators.validators[index].address);
  }

  proposerOf(round) {
    let set = this.validators;
    for (let turn = 0; turn < round; turn++) set = rotateProposer(set);
    return set.indexOf(set.proposer.address);
  }

  votes(type, round, block, indexes, changes = {}) {
    const timestamp = this.cluster.genesis.time + SECOND;
    const content = { type, height: 1, round, blockId: block?.id, timestamp, ...changes };
    return indexes.map((index) => signVote(CHAIN_ID, this.keyAt(index), this.validators, content));
  }

  sendVotes(votes, as = "votes") {
    return this.send(as, { votes: votes.map(voteToProto) });
  }

  /** A first block that differs from others by its one transaction. */
  block(label, changes = {}) {
    return this.blockOf([Buffer.from(`${label}=1`)], changes);
  }

  blockOf(txs, changes = {}) {
    const header = {
      ...this.cluster.firstHeader,
      lastCommitHash: commitHash(EMPTY_COMMIT),
      dataHash: dataHash(txs.map(txHash)),
      evidenceHash: evidenceListHash([]),
      ...changes,
    };
    const bytes = encodeBlock({ header, txs, evidence: [], lastCommit: EMPTY_COMMIT });
    const { header: partSet, parts } = splitIntoParts(bytes);
    return { id: { hash: headerHash(header), parts: partSet }, parts, bytes };
  }

  proposal(round, block, validRound = -1, signer = this.proposerOf(round)) {
    const content = { height: 1, round, validRound, blockId: block.id, timestamp: 0n };
    const signature = this.keyAt(signer).sign(proposalSignBytes(CHAIN_ID, content));
    return proposalToProto({ ...content, signature });
  }

  sendPiece({ id, height = 1 }, piece) {
    const message = BlockPart.encode({ height, blockId: id, ...piece });
    return this.sendBytes(Channel.blockParts, message.finish());
  }

  async sendParts(block) {
    for (const part of block.parts) await this.sendPiece(block, { part });
  }

  async propose(round, block, validRound = -1) {
    await this.send("proposal", this.proposal(round, block, validRound));
    await this.sendParts(block);
  }

  said($case) {
    return this.heard.filter((sum) => sum.$case === $case).map(({ value }) => value);
  }

  /** The votes of one validator that the node has sent. */
  votesOf(index) {
    const votes = this.said("votes").flatMap((batch) => batch.votes.map(voteFromProto));
    return votes.filter(({ validatorIndex }) => validatorIndex === index);
  }
}

/** One real validator, number 3, which proposes in round 3; the puppet plays 0, 1 and 2. */
export async function validatorAmongPuppets(options = {}) {
  const model = new Cluster();
  const [first] = await model.addMesh(4);
  await model.reach(1);

  const cluster = new Cluster();
  cluster.firstHeader = (await first.block(1)).header;
  const { validators } = initialValidatorSet(cluster.genesis.validators);
  const node = await cluster.add({ key: keyOf(cluster.keys, validators[3].address), ...options });
  const puppet = await new Puppet(cluster, node).start();
  await puppet.send("position", { height: 1, round: 0 });
  return { cluster, node, puppet };
}
