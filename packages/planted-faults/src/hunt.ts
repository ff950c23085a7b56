import { setImmediate } from "node:timers/promises";
import type { Run } from "@quorate/simulator";
import type { Simulator } from "./plant.ts";

export interface Catch {
  readonly seed: number;
  readonly property: string;
  readonly detail: string;
}

function runSeed({ SCENARIOS, simulate }: Simulator, name: string, seed: number): Promise<Run> {
  const scenario = SCENARIOS.get(name);
  if (!scenario) throw new Error(`the simulator has no scenario ${name}`);
  return simulate(scenario.plan(seed));
}

/** The first run that fails with the fault and passes without it. */
export async function hunt(
  faulty: Simulator,
  sound: Simulator,
  seeds: { readonly first: number; readonly count: number },
  scenario = "random",
): Promise<Catch | undefined> {
  for (let seed = seeds.first; seed < seeds.first + seeds.count; seed++) {
    const { breach } = await runSeed(faulty, scenario, seed);
    await setImmediate();
    if (!breach) continue;
    const control = (await runSeed(sound, scenario, seed)).breach;
    if (control) throw new Error(`seed ${seed} fails without any planted fault: ${control.detail}`);
    return { seed, property: breach.property, detail: breach.detail };
  }
  return undefined;
}
