import type { Entrant } from "../entrant.ts";

export const TIMED: Readonly<Record<string, Entrant>> = {};
