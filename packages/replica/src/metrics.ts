import { Counter, Gauge, Histogram, type Registry } from "prom-client";

export interface ReplicaMetrics {
  readonly height: Gauge;
  readonly firstBlock: Gauge;
  readonly round: Gauge;
  readonly votingPower: Gauge;
  readonly heldVotes: Gauge;
  readonly heldBlocks: Gauge;
  readonly rules: Counter<"line">;
  readonly syncedBlocks: Counter;
  readonly txs: Counter;
  readonly blockBytes: Counter;
  readonly failedRounds: Counter;
  readonly missedProposals: Counter<"cause">;
  readonly conflicts: Counter;
  readonly peersBanned: Counter;
  readonly executeSeconds: Histogram;
}

export function createMetrics(registry: Registry): ReplicaMetrics {
  const named = (
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } => {
    return { name: `quorate_consensus_${name}`, help, registers: [registry] };
  };
  return {
    height: new Gauge(named("height", "The height of the latest committed block.")),
    firstBlock: new Gauge(named("first_block", "The height of the lowest stored block.")),
    round: new Gauge(named("round", "The round of the height being decided.")),
    votingPower: new Gauge(named("voting_power", "This node's voting power.")),
    heldVotes: new Gauge(named("held_votes", "Votes held for the height being decided.")),
    heldBlocks: new Gauge(named("held_blocks", "Blocks held or awaited for that height.")),
    rules: new Counter({
      ...named("rules_total", "Rules of the consensus algorithm applied, by their line."),
      labelNames: ["line"],
    }),
    syncedBlocks: new Counter(named("synced_blocks_total", "Blocks that came by block sync.")),
    txs: new Counter(named("txs_total", "Transactions in committed blocks.")),
    blockBytes: new Counter(named("block_bytes_total", "Bytes of committed blocks.")),
    failedRounds: new Counter(named("failed_rounds_total", "Rounds that decided nothing.")),
    missedProposals: new Counter({
      ...named("missed_proposals_total", "This validator's turns to propose that decided nothing."),
      labelNames: ["cause"],
    }),
    conflicts: new Counter(named("conflicting_votes_total", "Double votes seen.")),
    peersBanned: new Counter(named("peers_banned_total", "Peers dropped for a provable fault.")),
    executeSeconds: new Histogram({
      ...named("execute_seconds", "Time from a decision to the application's Commit."),
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5],
    }),
  };
}
