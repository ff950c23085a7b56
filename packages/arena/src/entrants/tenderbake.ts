import type { Entrant } from "../entrant.ts";

export const TENDERBAKE: Readonly<Record<string, Entrant>> = {};
