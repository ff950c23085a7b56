import { faultsOf } from "@quorate/protocols/kit";
import type { Conditions } from "./conditions.ts";

/** Says how the conditions break it, if they do. */
export type Assumption = (conditions: Conditions) => string | false;

export const UNDER_A_THIRD: Assumption = ({ faulty, validators }) => {
  const count = Object.keys(faulty).length;
  return (
    count > faultsOf(validators) && `under a third is faulty, but ${count} of ${validators} are`
  );
};

export const RELIABLE_LINKS: Assumption = ({ loss, stableAtMs }) =>
  loss > 0 && stableAtMs > 0 && "every message between correct nodes arrives, but some are lost";

export const SHARED_CLOCK: Assumption = ({ clockErrorMs, stableAtMs }) =>
  clockErrorMs > 0 &&
  stableAtMs > 0 &&
  `all share one clock, but some are up to ${clockErrorMs} ms off`;

export const NO_RESTARTS: Assumption = ({ crashes }) =>
  crashes.length > 0 && "a correct node never restarts, but some do";
