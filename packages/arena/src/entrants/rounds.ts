import type { Entrant } from "../entrant.ts";
import { TENDERMINT } from "./tendermint/entrant.ts";

export const ROUNDS: Readonly<Record<string, Entrant>> = { tendermint: TENDERMINT };
