import type { Entrant } from "../entrant.ts";
import { chained } from "./chained/entrant.ts";

export const CLASSIC: Readonly<Record<string, Entrant>> = { chained };
