// One height under an adversary that schedules everything. Correct validators keep only the rules of
// Algorithm 1 that restrict a vote, so these runs include all that real ones could do.
import { A, B, C, stage } from "./stage.ts";

const BLOCKS = [A, B, C];

/** `pick(n)` gives a whole number below n. */
export function playHeight(pick) {
  const size = 4 + pick(4);
  const powers = Array.from({ length: size }, () => BigInt(1 + pick(4)));
  const staged = stage(size, { powers });
  const { validators } = staged;
  const everyone = powers.map((_, index) => index);
  const powerOf = (group) => group.reduce((sum, at) => sum + validators.validators[at].power, 0n);
  const faulty = [];
  while (powerOf(faulty) * 3n <= validators.totalPower || pick(4) === 0) {
    const rest = everyone.filter((index) => !faulty.includes(index));
    if (rest.length > 0) faulty.push(rest[pick(rest.length)]);
    else break;
  }
  const correct = everyone
    .filter((index) => !faulty.includes(index))
    .map((index) => ({ index, lock: undefined, seen: [] }));
  const [polkas, commits] = [[], []];

  /** Some quorum of these correct votes and any faulty ones, if there is one. */
  function gather(sign, block, round, votes) {
    let signers = [
      ...faulty,
      ...correct.filter((_, at) => votes[at] === block).map((v) => v.index),
    ];
    const dropped = pick(size);
    const fewer = signers.filter((index) => index !== dropped);
    if (validators.isQuorum(powerOf(fewer))) signers = fewer;
    return validators.isQuorum(powerOf(signers)) ? [sign(block, round, signers)] : [];
  }

  function prevote(validator, block) {
    const { lock } = validator;
    if (!lock || lock.blockId === block) return block;
    const cited = polkas.filter(({ blockId, round }) => blockId === block && round >= lock.round);
    if (cited.length === 0) return undefined;
    validator.seen.push(cited[pick(cited.length)]);
    return block;
  }

  function precommit(validator, shown) {
    if (shown.length === 0 || pick(3) === 0) return undefined;
    validator.lock = shown[pick(shown.length)];
    validator.seen.push(validator.lock);
    return validator.lock.blockId;
  }

  for (let round = 0; round < 6; round++) {
    const favourite = BLOCKS[pick(2)];
    const prevotes = correct.map((each) => prevote(each, pick(3) ? favourite : BLOCKS[pick(3)]));
    const formed = BLOCKS.flatMap((block) => gather(staged.polka, block, round, prevotes));
    polkas.push(...formed);
    const precommits = correct.map((each) => precommit(each, formed));
    commits.push(...BLOCKS.flatMap((block) => gather(staged.commit, block, round, precommits)));
  }
  const pairs = commits.flatMap((one) =>
    commits.filter(({ blockId }) => blockId !== one.blockId).map((other) => [one, other]),
  );
  const fork = pairs.length > 0 ? staged.fork(...pairs[pick(pairs.length)]) : undefined;
  return { ...staged, fork, faulty, correct, polkas };
}
