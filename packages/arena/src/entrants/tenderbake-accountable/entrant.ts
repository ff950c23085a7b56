import type { Seat } from "@quorate/protocols/kit";
import {
  type Accountable,
  createAccountable,
  type Justified,
  PublishedScheme,
  RepairedScheme,
  type Scheme,
} from "@quorate/protocols/tenderbake-accountable";
import type { Conditions } from "../../conditions.ts";
import { type Entrant, entrant } from "../../entrant.ts";
import { tenderbake } from "../tenderbake/entrant.ts";
import { onItsClock, optionsOf } from "../tenderbake/node.ts";
import { roughConditions, STORM } from "../tenderbake/random.ts";
import { SCENARIOS } from "../tenderbake/scenarios.ts";
import { watchDecisions } from "./accusations.ts";
import { FORKS } from "./forks.ts";
import { LIES } from "./lies.ts";
import { PUBLISHED, STORIES } from "./stories.ts";

const base = tenderbake as Entrant<Justified>;

/** A correct node's justifications outlast its machine, as its chain does. */
const disks = new WeakMap<Seat, Scheme>();

function create(seat: Seat, conditions: Conditions, printed: string | undefined): Accountable {
  if (printed !== undefined && printed !== PUBLISHED) {
    throw new Error(`accountable Tenderbake has no printed rule ${printed}: it has ${PUBLISHED}`);
  }
  const scheme = disks.get(seat) ?? new (printed ? PublishedScheme : RepairedScheme)(seat);
  if (conditions.faulty[seat.index] === undefined) disks.set(seat, scheme);
  return onItsClock(createAccountable(seat, optionsOf(seat, conditions), scheme), seat, conditions);
}

export const tenderbakeAccountable = entrant<Justified>({
  ...base,
  about: "Tenderbake whose two decisions of a fork prove over a third guilty",
  create,
  lies: LIES,
  randomConditions: (random) => roughConditions(random, Object.keys(LIES)),
  watch(conditions, report) {
    const [promises, decisions] = [base.watch?.(conditions, report), watchDecisions(report)];
    return {
      ...promises,
      ...decisions,
      handled(...event) {
        promises?.handled?.(...event);
        decisions.handled?.(...event);
      },
    };
  },
  scenarios: { ...FORKS, ...STORIES, ...SCENARIOS, storm: STORM },
});
