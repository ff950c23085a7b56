import type { Entrant } from "./entrant.ts";
import { CLASSIC } from "./entrants/classic.ts";
import { EVENTUAL } from "./entrants/eventual.ts";
import { PIPELINED } from "./entrants/pipelined.ts";
import { ROUNDS } from "./entrants/rounds.ts";
import { TENDERBAKE } from "./entrants/tenderbake.ts";
import { TIMED } from "./entrants/timed.ts";

export const PROTOCOLS: ReadonlyMap<string, Entrant> = new Map(
  Object.entries({ ...ROUNDS, ...CLASSIC, ...TENDERBAKE, ...PIPELINED, ...TIMED, ...EVENTUAL }),
);
