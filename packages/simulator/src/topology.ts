import { isCorrect, type Lie, type NodePlan, type Plan } from "./plan.ts";

export const SHAPES = ["mesh", "ring", "line", "sentries"] as const;
export type Shape = (typeof SHAPES)[number];

type Link = readonly [number, number];

function join(places: readonly number[], shape: Shape): Link[] {
  if (shape === "mesh")
    return places.flatMap((a, index) => places.slice(0, index).map((b): Link => [a, b]));
  const links = places.slice(1).map((place, index): Link => [places[index] as number, place]);
  if (shape !== "line" && places.length > 2)
    links.push([places.at(-1) as number, places[0] as number]);
  return links;
}

/**
 * Correct nodes are always connected through correct nodes, as the protocol assumes. A faulty node
 * reaches every node that faces the network; each of two twins reaches half of them.
 */
export function layOut(
  lies: readonly (readonly Lie[])[],
  shape: Shape,
): Pick<Plan, "nodes" | "links"> {
  const nodes: NodePlan[] = [];
  const links: Link[] = [];
  const add = (name: string, validator: number | undefined, told: readonly Lie[] = []): number =>
    nodes.push({ name, validator, lies: told }) - 1;

  const facing = [...lies.keys()]
    .filter((validator) => lies[validator]?.length === 0)
    .map((validator) => {
      const place = add(`v${validator}`, validator);
      if (shape !== "sentries") return place;
      const sentry = add(`s${validator}`, undefined);
      links.push([place, sentry]);
      return sentry;
    });
  links.push(...join(facing, shape));

  for (const [validator, told] of lies.entries()) {
    if (told.length === 0 || told.includes("silent")) continue;
    const names = told.includes("twins") ? [`v${validator}a`, `v${validator}b`] : [`v${validator}`];
    for (const [side, name] of names.entries()) {
      const place = add(name, validator, told);
      const reached = facing.filter((_, index) => index % names.length === side);
      links.push(...reached.map((other): Link => [place, other]));
    }
  }
  return { nodes, links };
}

export function validatorPlaceOf({ nodes }: Plan, validator: number): number {
  return nodes.findIndex((node) => node.validator === validator);
}

/** The node through which the world reaches a correct validator: its sentry, or else itself. */
export function facingPlaceOf(plan: Plan, validator: number): number {
  const sentry = plan.nodes.findIndex(({ name }) => name === `s${validator}`);
  return sentry >= 0 ? sentry : validatorPlaceOf(plan, validator);
}

/** Whether `to` is the validator that the sentry `from` hides. */
export function isPrivate({ nodes }: Plan, from: number, to: number): boolean {
  return nodes[from]?.name === `s${nodes[to]?.validator}`;
}

/** The most links that a message needs, to get from one correct node to another through others. */
export function diameterOf({ nodes, links }: Plan): number {
  const correct = [...nodes.keys()].filter((place) => isCorrect(nodes[place] as NodePlan));
  const farthestFrom = (start: number): number => {
    const hops = new Map([[start, 0]]);
    for (const [place, distance] of hops) {
      for (const link of links.filter((ends) => ends.includes(place))) {
        const other = link[0] === place ? link[1] : link[0];
        if (correct.includes(other) && !hops.has(other)) hops.set(other, distance + 1);
      }
    }
    return Math.max(...hops.values());
  };
  return Math.max(1, ...correct.map(farthestFrom));
}
