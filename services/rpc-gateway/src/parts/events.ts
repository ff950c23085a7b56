import type { Part, Surroundings } from "./part.ts";

export function startEvents(_: Surroundings): Part {
  return { routes: {} };
}
