import type * as arena from "@quorate/arena";
import type { Edit } from "./faults.ts";
import type { Catch } from "./hunt.ts";
import { plantIn } from "./plant.ts";

/** The first of the protocol's random runs that fails with the edits and passes without them. */
export async function huntInFamily(
  protocol: string,
  edits: readonly Edit[],
  seeds = 1000,
): Promise<Catch | undefined> {
  const [faulty, sound] = [
    await plantIn<typeof arena>("arena", edits),
    await plantIn<typeof arena>("arena", []),
  ];
  async function breachOf(
    { PROTOCOLS, play, scenariosOf }: typeof arena,
    seed: number,
  ): Promise<Omit<Catch, "seed"> | undefined> {
    const entrant = PROTOCOLS.get(protocol);
    const scenario = entrant && scenariosOf(entrant).get("random");
    if (!entrant || !scenario) throw new Error(`there is no protocol ${protocol}`);
    return (await play(entrant, scenario.stage, seed)).breach;
  }
  for (let seed = 1; seed <= seeds; seed++) {
    const breach = await breachOf(faulty, seed);
    if (!breach) continue;
    const control = await breachOf(sound, seed);
    if (control) throw new Error(`seed ${seed} fails without any planted fault: ${control.detail}`);
    return { seed, property: breach.property, detail: breach.detail };
  }
  return undefined;
}
