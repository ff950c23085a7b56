import type { Entrant } from "../entrant.ts";
import { EPOCH } from "./epoch/entrant.ts";
import { EPOCH_CHAINED } from "./epoch-chained/entrant.ts";
import { HOTSTUFF } from "./hotstuff/entrant.ts";

export const PIPELINED: Readonly<Record<string, Entrant>> = {
  epoch: EPOCH,
  "epoch-chained": EPOCH_CHAINED,
  hotstuff: HOTSTUFF,
};
