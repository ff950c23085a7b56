import type { Entrant } from "../entrant.ts";

export const PIPELINED: Readonly<Record<string, Entrant>> = {};
