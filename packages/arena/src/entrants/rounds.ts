import type { Entrant } from "../entrant.ts";
import { POLC } from "./polc/entrant.ts";
import { TENDERMINT } from "./tendermint/entrant.ts";

export const ROUNDS: Readonly<Record<string, Entrant>> = { tendermint: TENDERMINT, polc: POLC };
