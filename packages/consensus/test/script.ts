import { Consensus } from "../src/index.ts";

const timeouts = {
  propose: { baseMs: 3000, deltaMs: 500 },
  prevote: { baseMs: 1000, deltaMs: 100 },
  precommit: { baseMs: 2000, deltaMs: 200 },
};

export const start = [{ kind: "start" }];
export const block = (value, valid = true) => [{ kind: "value", value, valid }];
export const proposalAlone = (round, value, validRound = -1) => [
  { kind: "proposal", round, value, validRound },
];
export const proposal = (round, value, validRound = -1) => [
  ...proposalAlone(round, value, validRound),
  ...block(value),
];
const votes =
  (type) =>
  (round, value, ...validators) =>
    validators.map((validator) => ({ kind: "vote", type, round, value, validator }));
export const prevotes = votes("prevote");
export const precommits = votes("precommit");
export const timeout = (step, round) => [{ kind: "timeout", step, round }];

function describe(effect) {
  switch (effect.kind) {
    case "round":
      return `round ${effect.round}`;
    case "propose": {
      const { valid } = effect.state;
      return valid ? `propose ${valid.value} of ${valid.round}` : "propose fresh";
    }
    case "vote":
      return `${effect.type} ${effect.value ?? "nil"}${effect.fresh ? "?" : ""}`;
    case "remember":
      return `remember ${effect.state.valid.value}`;
    case "schedule":
      return `wait ${effect.step} ${effect.delayMs}`;
    case "conflict":
      return `conflict of ${effect.vote.validator}`;
    default:
      return `${effect.kind} ${effect.value} in ${effect.round}`;
  }
}

/** A core of four equal validators, unless told otherwise. A `?` marks a prevote as fresh. */
export function node({ powers = [1n, 1n, 1n, 1n], proposesIn = [], state = undefined } = {}) {
  const core = new Consensus({ powers, timeouts, proposes: (r) => proposesIn.includes(r) }, state);
  const feed = (inputs) => inputs.flatMap((input) => core.apply(input)).map(describe);
  return { core, feed };
}
