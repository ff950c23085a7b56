// A chain that forked restarts under a new id. More than a third of its power was faulty, so
// nothing that a client trusted before can vouch for the new chain.
import { withDeadline } from "./deadline.ts";
import { LightClientError, VerificationError } from "./errors.ts";
import type { HeaderSource } from "./provider.ts";

const ANSWER_MS = 2000;
/** A node's words for a height below and above those that it has. */
const LACKS_HEIGHT = /lowest height is|current blockchain height/;

const REMEDY =
  "A light client never follows a restart by itself. Get a height and hash of the new chain from " +
  "a source that you trust, and give them as the new trust root";

export function describeRevision(chainId: string, old: string): string {
  return (
    `${JSON.stringify(chainId)} is a later revision of ${JSON.stringify(old)}, as a restart after ` +
    `a fork makes one. ${REMEDY}`
  );
}

/** A root has no chain id, so only the provider can tell that a restart is why it lacks the root. */
export async function blameRestart(
  error: unknown,
  provider: HeaderSource,
  parent: AbortSignal | undefined,
): Promise<never> {
  if (!(error instanceof LightClientError)) throw error;
  if (!(error instanceof VerificationError) && !LACKS_HEIGHT.test(error.message)) throw error;
  const restart = await withDeadline(ANSWER_MS, parent, async (signal) =>
    provider.describeRestart?.(signal),
  ).catch(() => undefined);
  if (restart) error.message = `${error.message}. ${restart}`;
  throw error;
}
