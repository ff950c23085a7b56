import type { Height } from "../height/height.ts";
import type { LastHeight } from "../height/last-height.ts";

/** Where this replica is. */
export interface View {
  readonly current: Height;
  /** Undefined at the first height. */
  readonly last: LastHeight | undefined;
  /** Why it cannot follow the chain, if the network has committed a block that is invalid here. */
  readonly divergence: string | undefined;
}

/**
 * Messages are sent, and taken, up to this many rounds ahead of their receiver. So nothing is
 * buffered for the future, and a round further ahead has to be opened by a certificate.
 */
export const ROUNDS_AHEAD = 1;
