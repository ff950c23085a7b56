import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChain } from "../chain/follow.ts";
import { heightOf } from "../chain/recent-blocks.ts";
import { type Ballots, fingerprint, type Round } from "../chain/rounds.ts";
import { useRounds } from "../chain/use-rounds.ts";
import { validatorSet } from "../chain/validator-sets.ts";
import { Card, Facts, Page } from "../parts/layout.tsx";
import { Awaited, Loading, Notice, Reason } from "../parts/states.tsx";
import { ValidatorName } from "../parts/values.tsx";
import { type VoteMark, Votes } from "../parts/votes.tsx";
import type { Validator } from "../rpc/answers.ts";
import { integer } from "../text/format.ts";
import { untilLoaded, useLoad } from "../use-load.ts";

/** Marks each vote by whether it is for the block with the most power behind it. */
function marksOf(
  ballots: Ballots,
  validators: readonly Validator[],
): (address: string) => VoteMark {
  const powers = new Map<string, bigint>();
  for (const { address, voting_power } of validators) {
    const block = ballots.get(fingerprint(address));
    if (block) powers.set(block, (powers.get(block) ?? 0n) + BigInt(voting_power));
  }
  const leader = [...powers].sort(([, a], [, b]) => Number(b - a))[0]?.[0];
  return (address) => {
    const block = ballots.get(fingerprint(address));
    if (block === undefined) return "absent";
    return block === "" ? "nil" : block === leader ? "block" : "other";
  };
}

function RoundCard({ height, round, proposer, prevotes, precommits }: Round): VNode {
  const { blocks, latest } = useChain();
  const own = blocks.find((block) => heightOf(block) === height)?.header.validators_hash;
  // A round ahead of the blocks that the page has read is weighed by the latest set that it knows.
  const hash = own ?? blocks[0]?.header.next_validators_hash;
  const loaded = useLoad(
    hash ?? "",
    () => validatorSet(hash && !own ? latest + 1 : height, hash ?? `height ${height}`),
    untilLoaded,
  );
  const aside = proposer && (
    <span class="muted">
      proposer <ValidatorName address={proposer} />
    </span>
  );
  return (
    <Card title={`Height ${integer(height)}, round ${round}`} aside={aside}>
      <Awaited what="the validators" loaded={loaded}>
        {(all) => (
          <div class="pair">
            <Votes label="Prevotes" validators={all} markOf={marksOf(prevotes, all)} />
            <Votes label="Precommits" validators={all} markOf={marksOf(precommits, all)} />
          </div>
        )}
      </Awaited>
    </Card>
  );
}

export function RoundPage(): VNode {
  const [isPaused, setPaused] = useState(false);
  const { rounds, fault } = useRounds(isPaused);
  const { position, list } = rounds;
  const toggle = (
    <button type="button" onClick={() => setPaused(!isPaused)}>
      {isPaused ? "Resume" : "Pause"}
    </button>
  );
  const stats = position && {
    Height: integer(position.height),
    Round: position.round,
    Step: position.step.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
  };
  return (
    <Page title="Consensus" aside={toggle}>
      {fault && (
        <Notice title="Votes are not arriving. The page keeps trying." tone="warn">
          <Reason text={fault} />
        </Notice>
      )}
      {stats ? <Facts look="stats" of={stats} /> : !fault && <Loading what="the round" />}
      {list.map((round, at) => (
        // Keyed by place, so that a card is refilled and not rebuilt at each height.
        <RoundCard key={at} {...round} />
      ))}
      {list.length > 0 && (
        <p class="muted">
          ✓ for the block, ∅ for nil, ≠ for another block, – not seen by this node. A block needs
          the power to pass the line at two thirds.
        </p>
      )}
    </Page>
  );
}
