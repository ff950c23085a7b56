import { required, rotateProposer, type Validator, type ValidatorSet } from "@quorate/types";

/** The proposer of each round of one height. Ask only for rounds that the height has come near. */
export class Proposers {
  readonly #byRound: Validator[] = [];
  #set: ValidatorSet;

  constructor(validators: ValidatorSet) {
    this.#set = validators;
  }

  of(round: number): Validator {
    while (this.#byRound.length <= round) {
      if (this.#byRound.length > 0) this.#set = rotateProposer(this.#set);
      this.#byRound.push(required(this.#set.proposer, "the validator set's proposer"));
    }
    return this.#byRound[round] as Validator;
  }
}
