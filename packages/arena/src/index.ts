export { play } from "./play.ts";
export { PROTOCOLS } from "./protocols.ts";
export { scenariosOf } from "./scenarios.ts";
