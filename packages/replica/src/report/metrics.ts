import { Counter, Gauge, Histogram, type Registry } from "prom-client";
import { ChainMetrics } from "./chain-metrics.ts";

export interface ReplicaMetrics {
  readonly chain: ChainMetrics;
  readonly blockTime: Gauge;
  readonly idleInterval: Gauge;
  readonly firstBlock: Gauge;
  readonly forkHeight: Gauge;
  readonly heldVotes: Gauge;
  readonly heldBlocks: Gauge;
  readonly rules: Counter<"line">;
  readonly syncedBlocks: Counter;
  readonly evidence: Counter;
  readonly lightAttacks: Counter;
  readonly failedRounds: Counter;
  readonly missedProposals: Counter<"cause">;
  readonly conflicts: Counter;
  readonly peersBanned: Counter;
  readonly executeSeconds: Histogram;
}

export function createMetrics(registry: Registry, address?: Uint8Array): ReplicaMetrics {
  const named = (
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } => {
    return { name: `quorate_consensus_${name}`, help, registers: [registry] };
  };
  return {
    chain: new ChainMetrics(registry, address),
    blockTime: new Gauge(named("block_time_seconds", "The time of the latest block.")),
    idleInterval: new Gauge(named("idle_interval_seconds", "The time between idle blocks.")),
    firstBlock: new Gauge(named("first_block", "The height of the lowest stored block.")),
    forkHeight: new Gauge(named("fork_height", "The height of the fork that halted it, or zero.")),
    heldVotes: new Gauge(named("held_votes", "Votes held for the height being decided.")),
    heldBlocks: new Gauge(named("held_blocks", "Blocks held or awaited for that height.")),
    rules: new Counter({
      ...named("rules_total", "Rules of the consensus algorithm applied, by their line."),
      labelNames: ["line"],
    }),
    syncedBlocks: new Counter(named("synced_blocks_total", "Blocks that came by block sync.")),
    evidence: new Counter(named("evidence_total", "Pieces of evidence in committed blocks.")),
    lightAttacks: new Counter(
      named("light_attacks_total", "Attacks on light clients in committed blocks."),
    ),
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
