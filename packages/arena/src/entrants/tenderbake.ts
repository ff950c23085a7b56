import type { Entrant } from "../entrant.ts";
import { tenderbake } from "./tenderbake/entrant.ts";

export const TENDERBAKE: Readonly<Record<string, Entrant>> = { tenderbake };
