import { type Fork, forkFromProto, type Polka, verifyFork } from "@quorate/forks";
import { audit, collectJustifications } from "@quorate/forks/audit";
import { checkVerdict, validatorsIn } from "../check/verdict.ts";
import type { Machine } from "../machine/machine.ts";
import { correctValidators } from "../plan.ts";
import type { Random } from "../random.ts";
import { facingPlaceOf, validatorPlaceOf } from "../topology.ts";
import { coalitionSource, siteSource } from "./answers.ts";
import type { Attack } from "./attack.ts";
import type { Coalition } from "./coalition.ts";
import type { Theatre } from "./theatre.ts";

/** What the audit came to. Validators are named by their numbers. */
export interface Findings {
  readonly proven: readonly number[];
  readonly unjustified: readonly number[];
  /** The correct validators that were unjustified while cut off, and not once they answered. */
  readonly cleared: readonly number[];
}

async function forkOf({ chain, node }: Machine): Promise<Fork> {
  const reply = await chain?.fork({});
  if (!reply?.fork) throw new Error(`${node.name} has halted, and serves no fork`);
  const fork = forkFromProto(reply.fork);
  verifyFork(fork);
  return fork;
}

/** The production audit, on one site's fork: first without the validators that are cut off. */
export async function holdInquest(
  { plan, machines, network, report }: Theatre,
  attack: Attack,
  coalition: Coalition,
  random: Random,
): Promise<Findings> {
  const correct = correctValidators(plan);
  const siteOf = (validator: number): Machine =>
    machines[facingPlaceOf(plan, validator)] as Machine;
  const fork = await forkOf(siteOf(random.pick(correct)));
  let known: Polka[] = [];

  async function hear(unheard: readonly number[]): Promise<Omit<Findings, "cleared">> {
    // A sentry still answers, without its validator.
    const places = unheard.map((validator) => validatorPlaceOf(plan, validator));
    network.partition((from, to) => places.includes(from) || places.includes(to));
    const sites = correct.filter((validator) => !places.includes(facingPlaceOf(plan, validator)));
    const sources = [
      coalitionSource(attack.answers, coalition.polkas, fork),
      ...sites.map((validator) => siteSource(siteOf(validator))),
    ];
    known = (await collectJustifications(fork, sources, { known })).polkas;
    const verdict = audit(fork, known);
    checkVerdict(verdict, plan, attack, unheard, report);
    return {
      proven: validatorsIn(plan, verdict.proven),
      unjustified: validatorsIn(plan, verdict.unjustified),
    };
  }

  const first = await hear(attack.cutOff);
  const last = attack.cutOff.length > 0 ? await hear([]) : first;
  const cleared = attack.cutOff.filter(
    (validator) => first.unjustified.includes(validator) && !last.unjustified.includes(validator),
  );
  return { ...last, cleared };
}
