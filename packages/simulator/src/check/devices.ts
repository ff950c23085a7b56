// Checks on what a node holds, on its disk and in its memory.
import { WAL_PATH } from "@quorate/replica";
import type { Registry } from "prom-client";
import type { MachineDisk } from "../machine/disk.ts";
import { RECORD_PATH } from "../machine/machine.ts";
import type { Plan } from "../plan.ts";
import { type Ballot, describeBallot } from "./ballots.ts";
import type { Report } from "./violation.ts";

const STEPS = { proposal: 1, prevote: 2, precommit: 3 };

/** Call as a signature leaves its signer. */
export async function checkDurable(
  ballot: Ballot,
  disk: MachineDisk,
  report: Report,
): Promise<void> {
  if (disk.isUnsynced(WAL_PATH)) {
    report("durability", `${describeBallot(ballot)} left before the log was synced`);
  }
  const text = new TextDecoder().decode(await disk.durable.read(RECORD_PATH));
  const { height, round, step } = JSON.parse(text) as {
    height: string;
    round: number;
    step: number;
  };
  if (`${height}/${round}/${step}` !== `${ballot.height}/${ballot.round}/${STEPS[ballot.kind]}`) {
    report("durability", `${describeBallot(ballot)} left before its record was on disk`);
  }
}

/** Zero until the replica has started. After that, a name that it lacks is the checker's mistake. */
export async function gauge(registry: Registry | undefined, name: string): Promise<number> {
  const metric = registry?.getSingleMetric(name);
  if (metric) return (await metric.get()).values[0]?.value ?? 0;
  const hasStarted = registry?.getMetricsAsArray().some((it) => it.name.includes("_consensus_"));
  if (hasStarted) throw new Error(`the replica has no metric ${name}`);
  return 0;
}

/** The locked, the valid and the latest quorum's block, two proposals and the decided one. */
const MAX_HELD_BLOCKS = 6;

/** Two steps, each with two votes of its own accord and one more in a quorum's certificate. */
const MAX_VOTES_PER_VALIDATOR_AND_ROUND = 6;

export async function checkBuffers(
  name: string,
  registry: Registry | undefined,
  plan: Plan,
  report: Report,
): Promise<void> {
  const [round, votes, blocks] = await Promise.all([
    gauge(registry, "cometbft_consensus_rounds"),
    gauge(registry, "quorate_consensus_held_votes"),
    gauge(registry, "quorate_consensus_held_blocks"),
  ]);
  const maxVotes = MAX_VOTES_PER_VALIDATOR_AND_ROUND * plan.powers.length * (round + 2);
  if (votes > maxVotes || blocks > MAX_HELD_BLOCKS) {
    report(
      "bounded-buffers",
      `${name} holds ${votes} votes and ${blocks} blocks in round ${round}`,
    );
  }
}
