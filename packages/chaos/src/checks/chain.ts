import { openApplication } from "@quorate/apps";
import { NO_BYTES, toHex, utf8 } from "@quorate/crypto";
import { RequestFinalizeBlock } from "@quorate/proto/abci";
import { createMemoryDisk } from "@quorate/storage";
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

async function wrongStateOf({ name, blocks, application }: NodeState): Promise<string | undefined> {
  const { application: kvstore } = await openApplication("kvstore", createMemoryDisk());
  const emptyBlock = RequestFinalizeBlock.decode(NO_BYTES);
  let expected = "00".repeat(32);
  for (const [index, { height, appHash, txs }] of blocks.entries()) {
    if (height !== index + 1) return `${name} lacks block ${index + 1}`;
    if (appHash !== expected) return `${name} has a wrong app hash in block ${height}`;
    const result = await kvstore.finalizeBlock({ ...emptyBlock, height, txs: txs.map(utf8) });
    await kvstore.commit();
    expected = toHex(result.appHash);
  }
  if (application.height === blocks.length && application.hash === expected) return undefined;
  return `the application of ${name} is not in the state that its ${blocks.length} blocks lead to`;
}

/** Headers show only what the network agreed. This runs the blocks on a kvstore that never fails. */
export async function wrongStates(nodes: readonly NodeState[]): Promise<string[]> {
  return (await Promise.all(nodes.map(wrongStateOf))).flatMap((fault) => fault ?? []);
}

/** No validator of the run is Byzantine, so none may be accused. */
export function accusations(nodes: readonly NodeState[]): string[] {
  const accusing = nodes.flatMap(({ blocks }) => blocks.filter((each) => each.evidenceCount > 0));
  return [...new Set(accusing.map(({ height }) => `block ${height} holds evidence`))];
}
