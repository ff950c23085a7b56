import type { Entrant } from "./entrant.ts";
import { accountableForking } from "./entrants/accountable-forking/entrant.ts";
import { chained } from "./entrants/chained/entrant.ts";
import { EPOCH } from "./entrants/epoch/entrant.ts";
import { EPOCH_CHAINED } from "./entrants/epoch-chained/entrant.ts";
import { granular } from "./entrants/granular/entrant.ts";
import { HOTSTUFF } from "./entrants/hotstuff/entrant.ts";
import { lockstep } from "./entrants/lockstep/entrant.ts";
import { lowestId } from "./entrants/lowest-id/entrant.ts";
import { POLC } from "./entrants/polc/entrant.ts";
import { tenderbake } from "./entrants/tenderbake/entrant.ts";
import { tenderbakeAccountable } from "./entrants/tenderbake-accountable/entrant.ts";
import { TENDERMINT } from "./entrants/tendermint/entrant.ts";
import { zlb } from "./entrants/zlb/entrant.ts";

/** In the order in which they are listed and compared. */
export const PROTOCOLS: ReadonlyMap<string, Entrant> = new Map([
  ["tendermint", TENDERMINT],
  ["polc", POLC],
  ["chained", chained],
  ["tenderbake", tenderbake],
  ["tenderbake-accountable", tenderbakeAccountable],
  ["epoch", EPOCH],
  ["epoch-chained", EPOCH_CHAINED],
  ["hotstuff", HOTSTUFF],
  ["granular", granular],
  ["lockstep", lockstep],
  ["lowest-id", lowestId],
  ["accountable-forking", accountableForking],
  ["zlb", zlb],
]);
