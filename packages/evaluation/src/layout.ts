import { Random, validatorKey } from "@quorate/simulator/devices";
import { discoverOverlay, pathDelaysMs, type Route } from "./overlay.ts";
import { REGION_COUNT } from "./regions.ts";
import type { Row } from "./rows.ts";

/** Who runs, with which key, and linked to whom. A node's number also gives its region. */
export interface Layout {
  /** The key of each validator node that runs. */
  readonly keys: ReadonlyMap<number, number>;
  /** The node without a key, in the first region, from which the clients learn of blocks. */
  readonly observer: number;
  readonly routes: readonly Route[];
}

const CRASH_DRAWS = 1000;

function upTo(count: number): number[] {
  return [...Array(count).keys()];
}

/** The mean number of rounds that these heights lose to crashed proposers. */
function lostRounds(isCrashed: readonly boolean[], heights: readonly number[]): number {
  let lost = 0;
  for (const height of heights) {
    for (let turn = height - 1; isCrashed[turn % isCrashed.length]; turn++) lost++;
  }
  return lost / heights.length;
}

/**
 * A few heights could meet no crashed proposer, or nothing else. So of many draws, this takes the
 * one whose measured heights come nearest to losing as many rounds as a draw does on average.
 */
function drawCrashed({ keys, crashed, warmUp, heights }: Row, random: Random): Set<number> {
  // Equal validators propose in the order of their addresses.
  const rotation = upTo(keys).sort((a, b) => (validatorKey(a).hex < validatorKey(b).hex ? -1 : 1));
  const measured = upTo(heights).map((index) => warmUp + 1 + index);
  const expected = crashed / (keys - crashed + 1);
  const draws = upTo(CRASH_DRAWS).map(() => {
    const drawn = new Set(random.shuffled(rotation).slice(0, crashed));
    const isCrashed = rotation.map((key) => drawn.has(key));
    return { drawn, error: Math.abs(lostRounds(isCrashed, measured) - expected) };
  });
  return draws.reduce((best, draw) => (draw.error < best.error ? draw : best)).drawn;
}

/** As in the paper, a key's two nodes are far apart in the overlay. */
function shareKeys(nodes: readonly number[], routes: readonly Route[]): Map<number, number> {
  const keys = new Map<number, number>();
  for (const node of nodes) {
    if (keys.has(node)) continue;
    const key = keys.size / 2;
    keys.set(node, key);
    const delays = pathDelaysMs(node, routes);
    const free = nodes.filter((other) => !keys.has(other));
    const [furthest] = free.sort((a, b) => (delays.get(b) ?? 0) - (delays.get(a) ?? 0));
    keys.set(furthest as number, key);
  }
  return keys;
}

/** The crashed never start, so the overlay is the one that the survivors would have healed. */
export function layOut(row: Row, seed: number): Layout {
  const random = new Random(seed);
  const crashed = drawCrashed(row, random);
  const nodes = upTo(row.sharesKeys ? 2 * row.keys : row.keys);
  const running = nodes.filter((node) => !crashed.has(node));
  const observer = REGION_COUNT * nodes.length;
  const routes = discoverOverlay([...running, observer], random);
  const keys = row.sharesKeys
    ? shareKeys(running, routes)
    : new Map(running.map((node) => [node, node]));
  return { keys, observer, routes };
}
