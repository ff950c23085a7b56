import type { Random } from "@quorate/simulator/time";
import { type Conditions, nodesOf, randomConditions } from "../../conditions.ts";
import { canFork, coalitionOf, excessOf, LIES_BY_CLASS, type Mix, mayForget } from "./faults.ts";

function bearableMixes(size: number): Mix[] {
  const counts = Array.from({ length: size }, (_, count) => count);
  return counts
    .flatMap((byzantine) =>
      counts.flatMap((deceitful) => counts.map((benign) => ({ byzantine, deceitful, benign }))),
    )
    .filter((mix) => !excessOf(mix, size));
}

/** Half of the runs have enough liars to fork, and most of those a partition that lets them. */
export function withABearableMix(random: Random): Conditions {
  const size = random.pick([4, 4, 4, 4, 4, 5, 5, 6, 7, 7, 10]);
  const forks = random.chance(0.5);
  const mix = random.pick(bearableMixes(size).filter((it) => canFork(it, size) === forks));
  const liesOf = (kind: keyof Mix): string[] =>
    Array.from({ length: mix[kind] }, () => {
      const names = LIES_BY_CLASS[kind].filter((name) => !(forks && mayForget(name)));
      // Double voting is found out too soon to fork.
      return forks && random.chance(0.7) ? (names[0] as string) : random.pick(names);
    });
  const lies = [...liesOf("byzantine"), ...liesOf("deceitful"), ...liesOf("benign")];
  const candidates = forks ? random.between(0, coalitionOf(mix)) : random.pick([0, 0, 1]);
  const base = { ...randomConditions(random, ["silence"]), validators: size + candidates };
  const nodes = nodesOf(base);
  const members = random.shuffled(nodes.slice(0, size));
  const [faulty, correct] = [members.slice(0, lies.length), members.slice(lies.length)];
  const stableAtMs = random.pick(forks ? [0, 1500, 3000, 3000, 5000] : [0, 2000, 5000]);
  const half = [...correct.filter((_, at) => at % 2 === 0), ...random.some(nodes.slice(size))];
  const partitions = Array.from({ length: stableAtMs && random.between(+forks, 2) }, (_, at) => {
    const fromMs = random.between(0, stableAtMs);
    if (forks && at === 0)
      return { fromMs: random.pick([0, 0, 300]), toMs: stableAtMs, nodes: half };
    return { fromMs, toMs: random.between(fromMs, stableAtMs), nodes: random.some(nodes) };
  });
  return {
    ...base,
    candidates,
    stableAtMs,
    partitions,
    // A liar must reach both sides to cause a fork.
    synchronousLinks: random
      .some(faulty, forks ? 0.95 : 0.5)
      .flatMap((liar) => nodes.flatMap((node) => (node === liar ? [] : [[liar, node] as const]))),
    faulty: Object.fromEntries(faulty.map((node, at) => [node, lies[at] as string])),
  };
}
