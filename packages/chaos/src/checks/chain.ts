import { createHash } from "node:crypto";
import { type NodeState, type Receipt, type StoredBlock, txOf } from "../history.ts";

/** Whatever a client was told is committed is in that block, and readable, on every node. */
export function* lostTransactions(
  receipts: readonly Receipt[],
  nodes: readonly NodeState[],
): Generator<string> {
  if (receipts.length === 0) yield "no transaction was reported as committed";
  for (const { name, blocks, values } of nodes) {
    const txsAt = new Map(blocks.map(({ height, txs }) => [height, txs]));
    for (const receipt of receipts) {
      const { key, value, height, gateway } = receipt;
      if (!txsAt.get(height)?.includes(txOf(receipt))) {
        yield `${name} lacks ${key} at height ${height}, where ${gateway} reported it`;
      }
      if (values[key] !== value) {
        yield `${name} reads ${key} as ${JSON.stringify(values[key] ?? "")}, not "${value}"`;
      }
    }
  }
}

export function* disagreements(nodes: readonly NodeState[]): Generator<string> {
  const firstAt = new Map<number, { name: string; block: StoredBlock }>();
  for (const { name, blocks } of nodes) {
    for (const block of blocks) {
      const first = firstAt.get(block.height) ?? { name, block };
      firstAt.set(block.height, first);
      for (const field of ["hash", "appHash", "txs"] as const) {
        if (JSON.stringify(block[field]) === JSON.stringify(first.block[field])) continue;
        yield `${first.name} and ${name} differ in the ${field} of block ${block.height}`;
      }
    }
  }
}

/** By kvstore's documented rule. Every transaction of the load is one that it accepts. */
function appHashAfter(before: string, txs: readonly string[]): string {
  if (txs.length === 0) return before;
  const hash = createHash("sha256").update(before, "hex");
  for (const tx of txs) hash.update(createHash("sha256").update(tx).digest());
  return hash.digest("hex").toUpperCase();
}

function wrongStateOf({ name, blocks, application }: NodeState): string | undefined {
  let expected = "00".repeat(32);
  for (const [index, { height, appHash, txs }] of blocks.entries()) {
    if (height !== index + 1) return `${name} lacks block ${index + 1}`;
    if (appHash !== expected) return `${name} has a wrong app hash in block ${height}`;
    expected = appHashAfter(expected, txs);
  }
  if (application.height === blocks.length && application.hash === expected) return undefined;
  return `the application of ${name} is not in the state that its ${blocks.length} blocks lead to`;
}

/** Headers show only what the network agreed. This shows that each node ran each block once. */
export function wrongStates(nodes: readonly NodeState[]): string[] {
  return nodes.flatMap((node) => wrongStateOf(node) ?? []);
}

/** No validator of the run is Byzantine, so none may be accused. */
export function accusations(nodes: readonly NodeState[]): string[] {
  const accusing = nodes.flatMap(({ blocks }) => blocks.filter((each) => each.evidenceCount > 0));
  return [...new Set(accusing.map(({ height }) => `block ${height} holds evidence`))];
}
