import type { Entrant } from "../entrant.ts";
import { tenderbake } from "./tenderbake/entrant.ts";
import { tenderbakeAccountable } from "./tenderbake-accountable/entrant.ts";

export const TENDERBAKE: Readonly<Record<string, Entrant>> = {
  tenderbake,
  "tenderbake-accountable": tenderbakeAccountable,
};
