import { formatHostPort, type PeerAddress, pause } from "@quorate/runtime";
import { dial } from "./dialler.ts";
import type { LocalNode } from "./hello.ts";

/** Nodes that start together find each other at once. */
const FIRST_RETRY_MS = 100;
/** A peer that returns misses a few blocks at most. */
const LAST_RETRY_MS = 3000;
const RETRY_GROWTH = 1.5;

/** Keeps a link to one persistent peer, until the signal is aborted. */
export async function keepDialling(
  address: PeerAddress,
  maxDialPeriodMs: number,
  node: LocalNode,
  signal: AbortSignal,
): Promise<void> {
  const { clock, logger, roster } = node;
  const lastRetryMs = maxDialPeriodMs || LAST_RETRY_MS;
  let retryMs = FIRST_RETRY_MS;
  let lastProblem: string | undefined;
  while (!signal.aborted) {
    if (roster.linkTo(address.id) || roster.isBanned(address.id)) {
      retryMs = FIRST_RETRY_MS;
    } else {
      const startedMs = clock.elapsedMs();
      const outcome = await dial(address, node, signal, "link");
      if (outcome.problem !== undefined && !signal.aborted) node.guide?.missed(address.id);
      const reason = outcome.problem ?? outcome.declined;
      if (reason !== undefined && reason !== lastProblem && !signal.aborted) {
        const fields = { peer: address.id, address: formatHostPort(address), reason };
        logger.warn(fields, "could not link to a peer; retrying");
      }
      lastProblem = reason;
      // A link that breaks as soon as it is made counts as a failure.
      const lasted = outcome.linked && clock.elapsedMs() - startedMs > LAST_RETRY_MS;
      retryMs = lasted ? FIRST_RETRY_MS : Math.min(retryMs * RETRY_GROWTH, lastRetryMs);
    }
    await pause(clock, retryMs * (0.5 + Math.random() / 2), signal);
  }
}
