// The parts of a plan that make a node sync, and that make nodes prune.
import { isCorrect, type Latecomer, type Plan } from "./plan.ts";
import type { Random } from "./random.ts";

const MAX_VALIDATORS = 10;

/**
 * Adds a validator that starts late, with power 1: the others' powers are multiples of ten, so no
 * quorum waits for it. It meets every faulty node, which then also lies to it about the sync.
 */
export function withLatecomer(plan: Plan, via: Latecomer["via"], random: Random): Plan {
  const { nodes, powers } = plan;
  const atHeight = random.between(6, 8);
  const place = nodes.length;
  const places = (isWanted: (node: Plan["nodes"][number]) => boolean): number[] =>
    nodes.flatMap((node, at) => (isWanted(node) ? [at] : []));
  const sentries = places(({ validator }) => validator === undefined);
  const facing = sentries.length > 0 ? sentries : places(isCorrect);
  // The first to connect is the first to be asked.
  const correct = random.shuffled(facing).slice(0, random.between(1, 2));
  const peers = [...places((node) => !isCorrect(node)), ...correct];
  const validator = powers.length < MAX_VALIDATORS ? powers.length : undefined;
  const joins = validator === undefined ? [] : [{ height: atHeight - 2, validator, power: 1n }];
  return {
    ...plan,
    powers: validator === undefined ? powers : [...powers, 0n],
    changes: [...plan.changes, ...joins],
    nodes: [
      ...nodes.map((node) =>
        isCorrect(node) ? node : { ...node, lies: [...node.lies, "false-sync" as const] },
      ),
      { name: "late", validator, lies: [] },
    ],
    links: [...plan.links, ...peers.map((peer) => [place, peer] as const)],
    latecomer: { place, via, atHeight },
    // The mishaps often last into the sync.
    stableAtMs: plan.stableAtMs + 8000,
    stableAtHeight: atHeight + random.between(0, 3),
  };
}

/** The lowest block that any correct node may still need, which is where applications prune to. */
export function retainHeightOf(plan: Plan, committedBy: (name: string) => number): number {
  if (!plan.pruning) return 0;
  const heights = plan.nodes.flatMap((node, place) => {
    const skips = plan.latecomer?.place === place && plan.latecomer.via === "snapshot";
    return isCorrect(node) ? [Math.max(committedBy(node.name), skips ? SNAPSHOT_EVERY : 0)] : [];
  });
  return Math.min(...heights) + 1;
}

export const SNAPSHOT_EVERY = 2;
