import { toHex } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";

/** What happened, and what to do next, a sentence or two to a line. */
export function describeHalt({ height, commits }: Fork): string[] {
  const [first, second] = commits.map(
    ({ blockId, round }) => `${toHex(blockId.hash)} in round ${round}`,
  );
  return [
    `The chain has forked at height ${height}, and this node has halted.`,
    `The validators committed both ${first} and ${second}.`,
    `Treat nothing from height ${height} on as final.`,
    "A restart does not end the halt. Keep the node's data, and leave it running for the audit.",
    "Name the guilty with `quorate audit`, then restart the chain with `quorate recover`.",
    "docs/forks.md has the steps.",
  ];
}
