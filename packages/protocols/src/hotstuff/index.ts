import type { Message, Options } from "../epoch-kit/index.ts";
import type { Machine, Seat } from "../kit/index.ts";
import { HotStuff } from "./hotstuff.ts";

export { TIMEOUT_DELTAS } from "./hotstuff.ts";

/** With `two-stages` it is the protocol of section 5 (3), which the paper shows not to be live. */
export function createHotStuff(seat: Seat, options: Options): Machine<Message> {
  return new HotStuff(seat, options, options.printed === "two-stages" ? 2 : 3);
}
