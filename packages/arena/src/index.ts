export type { Conditions } from "./conditions.ts";
export type { Entrant, Scenario } from "./entrant.ts";
export type { Outcome } from "./play.ts";
export { play } from "./play.ts";
export { PROTOCOLS } from "./protocols.ts";
export { scenariosOf } from "./scenarios.ts";
