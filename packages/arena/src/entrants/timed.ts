import type { Entrant } from "../entrant.ts";
import { granular } from "./granular/entrant.ts";
import { lockstep } from "./lockstep/entrant.ts";

export const TIMED: Readonly<Record<string, Entrant>> = { granular, lockstep };
