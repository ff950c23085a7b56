// Theorem 1: whichever f nodes are faulty, any n − 2f correct ones must together reach f + 1 correct
// ones by synchronous paths.

/** Two nodes whose link always keeps to Δ. */
export type Link = readonly [number, number];

export type Verdict =
  | { readonly kind: "sufficient" }
  | { readonly kind: "too-few-validators" }
  /** Every link out of `cutOff`, which has from n − 2f to f nodes, ends in `faulty`. */
  | { readonly kind: "cut"; readonly faulty: number[]; readonly cutOff: number[] }
  | { readonly kind: "too-large" };

/** In pairs of nodes looked at: about a second's work. A count gives one answer on any machine. */
const SEARCH_LIMIT = 100_000_000;

/** For each node, 1 at itself and at each node that it is linked to. */
function neighboursOf(size: number, links: readonly Link[]): Uint8Array[] {
  const rows = Array.from({ length: size }, (_, node) =>
    new Uint8Array(size).fill(1, node, node + 1),
  );
  for (const [one, other] of links) {
    rows[one]?.fill(1, other, other + 1);
    rows[other]?.fill(1, one, one + 1);
  }
  return rows;
}

/**
 * The condition fails just when n − f nodes split into two sides of at least n − 2f, with no link
 * between them. This grows the smaller side, and keeps as `far` the nodes that it has no link to.
 */
export function checkLinks(size: number, faults: number, links: readonly Link[]): Verdict {
  if (size < 2 * faults + 1) return { kind: "too-few-validators" };
  if (size >= 3 * faults + 1) return { kind: "sufficient" };
  const neighbours = neighboursOf(size, links);
  const nodes = [...neighbours.keys()];
  const [quorum, leastSide] = [size - faults, size - 2 * faults];
  let work = 0;

  function farFrom(node: number, far: readonly number[]): number[] {
    work += far.length;
    const row = neighbours[node] as Uint8Array;
    return far.filter((other) => !row[other]);
  }

  function grow(side: number[], far: number[], open: number[], tried: number[]): Verdict | false {
    if (side.length >= leastSide && side.length + far.length >= quorum) {
      const faulty = nodes.filter((node) => !side.includes(node) && !far.includes(node));
      return { kind: "cut", faulty, cutOff: side.toSorted((a, b) => a - b) };
    }
    if (work > SEARCH_LIMIT) return { kind: "too-large" };
    // A node that was tried would join at no cost, so its search has covered this one.
    if (tried.some((node) => farFrom(node, far).length === far.length)) return false;
    const options = open
      .map((node) => ({ node, left: farFrom(node, far) }))
      .filter(({ left }) => 2 * left.length >= quorum)
      .sort((a, b) => b.left.length - a.left.length);
    const order = options.map(({ node }) => node);
    for (const [at, { node, left }] of options.entries()) {
      const largest = side.length + options.length - at;
      if (largest < leastSide || largest + left.length < quorum) break;
      const passed = [...tried, ...order.slice(0, at)];
      const verdict = grow([...side, node], left, order.slice(at + 1), passed);
      if (verdict) return verdict;
    }
    return false;
  }

  return grow([], nodes, nodes, []) || { kind: "sufficient" };
}

/** d, for sufficient links. Each hop adds a node to the n − 2f, until there are f + 1. */
export function hopsOf(size: number, faults: number, links: readonly Link[]): number {
  const hops = 3 * faults + 1 - size;
  return hops <= 1 || neighboursOf(size, links).every((row) => !row.includes(0)) ? 1 : hops;
}

function named(nodes: readonly number[]): string {
  return `${nodes.length === 1 ? "node" : "nodes"} ${nodes.join(", ")}`;
}

export function explainVerdict(size: number, faults: number, verdict: Verdict): string {
  const need = `${faults} faulty of ${size} validators`;
  switch (verdict.kind) {
    case "sufficient":
      return `the synchronous links are sufficient for ${need}`;
    case "too-few-validators":
      return `no links are sufficient for ${need}: that takes ${2 * faults + 1} validators or more`;
    case "too-large":
      return `the search is too large to tell whether these links are sufficient for ${need}; add links, or tolerate fewer faults`;
    case "cut": {
      const { faulty, cutOff } = verdict;
      const when = faulty.length > 0 ? `with ${named(faulty)} faulty` : "even with no node faulty";
      return `the synchronous links are not sufficient for ${need}: ${when}, no synchronous path joins ${named(cutOff)} to the other correct nodes`;
    }
  }
}
