import type { VNode } from "preact";
import type { Mark } from "../chain/commits.ts";
import { powerOf } from "../chain/validator-sets.ts";
import type { Validator } from "../rpc/answers.ts";
import { percentOf } from "../text/format.ts";
import { Paged } from "./pager.tsx";
import { ValidatorName } from "./values.tsx";

export type VoteMark = Mark | "other";

/** Colour alone never tells them apart. */
const SIGNS: Readonly<Record<VoteMark, readonly [sign: string, meaning: string]>> = {
  block: ["✓", "for the block"],
  nil: ["∅", "for nil"],
  other: ["≠", "for another block"],
  absent: ["–", "no vote"],
};

interface VotesProps {
  readonly label: string;
  readonly validators: readonly Validator[];
  markOf(address: string): VoteMark;
}

/** The power behind a block against the two thirds that it needs, and each validator's vote. */
export function Votes({ label, validators, markOf }: VotesProps): VNode {
  const total = powerOf(validators);
  const [block = 0, nil = 0, other = 0] = ["block", "nil", "other"].map((mark) =>
    percentOf(powerOf(validators.filter(({ address }) => markOf(address) === mark)), total),
  );
  const summary = `${block}% for the block${nil > 0 ? `, ${nil}% for nil` : ""}`;
  const hasVotes = validators.some(({ address }) => markOf(address) !== "absent");
  return (
    <div class="votes">
      <div class="heading">
        <h3>{label}</h3>
        <span class="muted">{hasVotes ? summary : "none seen"}</span>
      </div>
      <svg class="meter" viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true">
        <rect class="block" width={block} height="1" />
        <rect class="nil" x={block} width={nil} height="1" />
        <rect class="other" x={block + nil} width={other} height="1" />
        <path d="M66.67 0v1" />
      </svg>
      <Paged total={validators.length} perPage={200}>
        {(start, end) => (
          <ul>
            {validators.slice(start, end).map(({ address }) => {
              const mark = markOf(address);
              const [sign, meaning] = SIGNS[mark];
              return (
                <li key={address} class={mark}>
                  <span role="img" aria-label={meaning} title={meaning}>
                    {sign}
                  </span>
                  <ValidatorName address={address} />
                </li>
              );
            })}
          </ul>
        )}
      </Paged>
    </div>
  );
}
