import type { Part, Surroundings } from "./part.ts";

export function startSearch(_: Surroundings): Part {
  return { routes: {} };
}
