import {
  checkLinks,
  explainVerdict,
  Granular,
  hopsOf,
  type Link,
  type Message,
  rankOf,
  type Settings,
  waitsOf,
} from "@quorate/protocols/granular";
import { faultsOf } from "@quorate/protocols/kit";
import type { Random } from "@quorate/simulator/time";
import { type Assumption, NO_RESTARTS, RELIABLE_LINKS } from "../../assumptions.ts";
import { type Conditions, nodesOf, randomConditions } from "../../conditions.ts";
import { type Breach, type Entrant, entrant, type Watcher } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { cliqueOf } from "./networks.ts";
import { SCENARIOS } from "./scenarios.ts";

/** The nodes are set to bear just under a third, or as many as are faulty if that is more. */
function faultsIn({ validators, faulty }: Conditions): number {
  return Math.max(faultsOf(validators), Object.keys(faulty).length);
}

export function settingsOf(conditions: Conditions, printed?: string): Settings {
  const { validators, synchronousLinks, delayMs } = conditions;
  const faults = faultsIn(conditions);
  const hops = hopsOf(validators, faults, synchronousLinks);
  return { faults, hops, deltaMs: delayMs[1], printed };
}

const SUFFICIENT_LINKS: Assumption = (conditions) => {
  const [{ validators, synchronousLinks }, faults] = [conditions, faultsIn(conditions)];
  const verdict = checkLinks(validators, faults, synchronousLinks);
  return verdict.kind !== "sufficient" && explainVerdict(validators, faults, verdict);
};

/** Most have as many faulty nodes as can be borne, and no link to spare. */
function randomNetwork(random: Random): Conditions {
  const lies = Object.keys(LIES);
  const usual = randomConditions(random, lies);
  if (random.chance(0.3)) return usual;
  const validators = random.pick([3, 3, 5, 5, 5, 6, 7]);
  const faults = Math.floor((validators - 1) / 2);
  const nodes = nodesOf({ ...usual, validators });
  let links: readonly Link[] = cliqueOf(nodes);
  for (const link of random.chance(0.85) ? random.shuffled(links) : []) {
    const fewer = links.filter((other) => other !== link);
    if (checkLinks(validators, faults, fewer).kind === "sufficient") links = fewer;
  }
  const faulty = random.shuffled(nodes).slice(0, faults);
  return {
    ...usual,
    validators,
    synchronousLinks: links,
    partitions: usual.partitions.map((partition) => ({ ...partition, nodes: random.some(nodes) })),
    faulty: Object.fromEntries(faulty.map((node) => [node, random.pick(lies)])),
  };
}

/** A height takes a view for each faulty leader in a row, and one more. */
function allowanceMs(conditions: Conditions): number {
  const settings = settingsOf(conditions);
  const { timeoutMs, viewChangeMs } = waitsOf(settings);
  // Nodes enter up to Δ apart, and their requests for a change take Δ.
  const failedViewMs = timeoutMs + 2 * settings.deltaMs + viewChangeMs;
  const heightMs = Object.keys(conditions.faulty).length * failedViewMs + timeoutMs;
  // The view under way at stability may fail, and so may the next, which nodes enter far apart.
  return 2 * failedViewMs + conditions.heights * heightMs;
}

/** One would do. This many show an echo that feeds itself. */
const MOST_ECHOES = 100;

function watch(_: Conditions, report: (breach: Breach) => void): Watcher<Message> {
  const echoes = new Map<string, number>();
  return {
    sent({ from, to, message }) {
      if (message.kind !== "locked" || to !== from) return;
      const key = `${from} ${message.height} ${rankOf(message.lock)}`;
      const count = (echoes.get(key) ?? 0) + 1;
      echoes.set(key, count);
      if (count <= MOST_ECHOES) return;
      const detail = `node ${from} sent the same Locked message ${count} times`;
      report({ property: "bounded-echo", detail });
    },
  };
}

export const granular: Entrant = entrant<Message>({
  about: "Tendermint under granular timing: up to half may be faulty, given synchronous links",
  finality: "immediate",
  assumptions: [SUFFICIENT_LINKS, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, conditions, printed) => new Granular(seat, settingsOf(conditions, printed)),
  lies: LIES,
  randomConditions: randomNetwork,
  allowanceMs,
  watch,
  scenarios: SCENARIOS,
});
