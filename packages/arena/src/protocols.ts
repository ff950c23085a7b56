import type { Entrant } from "./entrant.ts";
import { CLASSIC } from "./entrants/classic.ts";
import { EVENTUAL } from "./entrants/eventual.ts";
import { PIPELINED } from "./entrants/pipelined.ts";
import { TENDERBAKE } from "./entrants/tenderbake.ts";
import { TIMED } from "./entrants/timed.ts";

export const PROTOCOLS: ReadonlyMap<string, Entrant> = new Map(
  Object.entries({ ...CLASSIC, ...TENDERBAKE, ...PIPELINED, ...TIMED, ...EVENTUAL }),
);
