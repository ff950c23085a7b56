import { validatorKey } from "../keys.ts";
import { faultyValidators } from "../plan.ts";
import type { Run } from "../simulate.ts";
import { counted, formatNumber } from "./words.ts";

export function namedValidators(validators: readonly number[]): string {
  return validators.map((validator) => `v${validator}`).join(", ") || "nobody";
}

function addressesOf(validators: readonly number[]): string[] {
  return validators.map((validator) => validatorKey(validator).hex);
}

/** Every run's audit is checked, but each has its own cast, so only the last is shown. */
export class Blame {
  #last = { seed: 0, byzantine: [] as number[], accused: [] as number[] };
  readonly #audits = { runs: 0, withProof: 0, withCutOff: 0, withCleared: 0 };

  add({ plan, findings }: Run): void {
    const accused = findings ? [...findings.proven, ...findings.unjustified] : [];
    accused.sort((a, b) => a - b);
    this.#last = { seed: plan.seed, byzantine: faultyValidators(plan), accused };
    if (!findings) return;
    this.#audits.runs++;
    if (findings.proven.length > 0) this.#audits.withProof++;
    if (plan.attack?.cutOff.length) this.#audits.withCutOff++;
    if (findings.cleared.length > 0) this.#audits.withCleared++;
  }

  get fields(): object {
    return {
      byzantine: addressesOf(this.#last.byzantine),
      accused: addressesOf(this.#last.accused),
      audits: this.#audits.runs > 0 ? this.#audits : undefined,
    };
  }

  get lines(): string[] {
    const { seed, byzantine, accused } = this.#last;
    const { runs, withProof, withCutOff, withCleared } = this.#audits;
    if (runs === 0) return [];
    return [
      `Audits      ${counted(runs, "fork")} halted and audited, ${formatNumber(withProof)} with proof of double votes`,
      `Cut off     correct validators in ${counted(withCutOff, "audit")}; in ${formatNumber(withCleared)}, unjustified until they answered`,
      `Byzantine   ${namedValidators(byzantine)} (seed ${seed})`,
      `Accused     ${namedValidators(accused)} (seed ${seed})`,
    ];
  }
}
