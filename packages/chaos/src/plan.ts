import { createHash } from "node:crypto";

export interface Target {
  readonly name: string;
  readonly role: string;
}

export interface PlannedKill {
  /** `starting` strikes one of the previous victims again, soon after its restart. */
  readonly kind: "one" | "several" | "starting" | "all";
  readonly names: readonly string[];
  /** Moves the signal to a random point of a height, or of a start. */
  readonly delayMs: number;
}

/** Restarting everything takes as long as several other kills. */
const KILLS_PER_ALL = 25;
const STARTING_SHARE = 0.12;
const SEVERAL_SHARE = 0.2;
const MOST_OF_SEVERAL = 4;
/** Replicas hold the state that safety rests on. */
const WEIGHTS: Readonly<Record<string, number>> = { validator: 8, sentry: 4, mempool: 2 };
/** A few heights of a busy chain. */
const LONGEST_DELAY_MS = 200;
/** About what a replica takes to load, recover and find its peers. */
const LONGEST_START_MS = 1000;

function seeded(seed: number): () => number {
  let draws = 0;
  return () => createHash("sha256").update(`${seed}/${draws++}`).digest().readUInt32BE() / 2 ** 32;
}

/** The seed fixes who is killed, and in which order. Where the chain is then is up to the machine. */
export function planKills(seed: number, count: number, targets: readonly Target[]): PlannedKill[] {
  const random = seeded(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  function draw(wanted: number, from: readonly Target[]): string[] {
    let urn = from.flatMap(({ name, role }) => Array<string>(WEIGHTS[role] ?? 1).fill(name));
    return Array.from({ length: Math.min(wanted, from.length) }, () => {
      const drawn = urn[below(urn.length)] as string;
      urn = urn.filter((name) => name !== drawn);
      return drawn;
    });
  }
  function next(isAll: boolean, previous: PlannedKill | undefined): PlannedKill {
    const [chance, delayMs] = [random(), below(LONGEST_DELAY_MS)];
    if (isAll) return { kind: "all", names: targets.map(({ name }) => name), delayMs };
    if (previous && chance < STARTING_SHARE) {
      const restarting = targets.filter(({ name }) => previous.names.includes(name));
      return { kind: "starting", names: draw(1, restarting), delayMs: below(LONGEST_START_MS) };
    }
    if (chance < 1 - SEVERAL_SHARE) return { kind: "one", names: draw(1, targets), delayMs };
    return { kind: "several", names: draw(2 + below(MOST_OF_SEVERAL - 1), targets), delayMs };
  }

  const firstAll = below(Math.min(count, KILLS_PER_ALL));
  const plan: PlannedKill[] = [];
  while (plan.length < count)
    plan.push(next(plan.length % KILLS_PER_ALL === firstAll, plan.at(-1)));
  return plan;
}
