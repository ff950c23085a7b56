import { type Machine, send } from "@quorate/protocols/kit";
import { type Justified, signCiting } from "@quorate/protocols/tenderbake-accountable";
import type { Lie, Means } from "../../entrant.ts";
import { twisted } from "../../lies/common.ts";
import { LIES as BAKERS_LIES } from "../tenderbake/lies.ts";

/** Cites rounds at random, whether or not they had a quorum, and withholds bundles. */
function falseCitation(means: Means<Justified>): Machine<Justified> {
  const { seat, random } = means;
  return twisted(means, means.correct(), (whole, to) => {
    const message = random.chance(0.5) ? { ...whole, bundle: [] } : whole;
    if (message.kind !== "vote" || message.subject.type !== "preendorse")
      return [send(to, message)];
    const signature = signCiting(seat, message.subject, random.between(0, message.subject.round));
    return [send(to, { ...message, signature })];
  });
}

export const LIES: Readonly<Record<string, Lie<Justified>>> = {
  ...BAKERS_LIES,
  "false-citation": falseCitation,
};
