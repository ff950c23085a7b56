import type { Entrant } from "../entrant.ts";

export const EVENTUAL: Readonly<Record<string, Entrant>> = {};
