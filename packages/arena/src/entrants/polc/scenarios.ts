import type { Message } from "@quorate/protocols/rounds";
import { CALM } from "../../conditions.ts";
import type { Scenario } from "../../entrant.ts";
import { ATTACKS } from "../rounds/scenarios.ts";

function flawed(name: keyof typeof ATTACKS, rule: string, breaks: string): typeof SCENARIOS {
  return { [name]: { ...ATTACKS[name], flaw: { rule, breaks } } };
}

export const SCENARIOS: Readonly<Record<string, Scenario<Message>>> = {
  "first-block": {
    about: "nothing goes wrong, and nobody has a lock yet",
    flaw: { rule: "prevote-only-on-proof", breaks: "progress" },
    stage: () => ({ conditions: { ...CALM, heights: 1 } }),
  },
  ...ATTACKS,
  ...flawed("missing-proposal", "unlock-without-proposal", "agreement"),
  ...flawed("false-proof", "unverified-proof", "agreement"),
  ...flawed("hidden-polkas", "propose-own-lock", "progress"),
  ...flawed("early-prevotes", "jump-to-step", "progress"),
  ...flawed("split-locks", "no-proof", "progress"),
};
