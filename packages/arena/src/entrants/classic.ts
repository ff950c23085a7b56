import type { Entrant } from "../entrant.ts";

export const CLASSIC: Readonly<Record<string, Entrant>> = {};
