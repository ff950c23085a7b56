import type { VNode } from "preact";
import type { Evidence, Vote } from "../rpc/answers.ts";
import { clip, integer } from "../text/format.ts";
import { Facts } from "./layout.tsx";
import { Paged } from "./pager.tsx";
import { BlockLink, Hash, Text, ValidatorName } from "./values.tsx";

const targetOf = ({ block_id }: Vote): VNode | string =>
  block_id.hash ? <Hash of={block_id.hash} /> : "nil";

type Attack = Evidence["value"] & NonNullable<Evidence["value"]["ConflictingBlock"]>;

function AttackView({ signed_header: { header, commit }, ByzantineValidators }: Attack): VNode {
  const guilty = ByzantineValidators ?? [];
  const names = guilty.map(({ address }) => (
    <div key={address}>
      <ValidatorName address={address} />
    </div>
  ));
  const facts = {
    "Its height": integer(header.height),
    "Its hash": <Hash of={commit.block_id.hash} />,
    Guilty: guilty.length > 0 ? names : "Nobody provably, since the rounds differ",
  };
  return (
    <div class="event">
      <h3>Validators signed a header that is not the chain's</h3>
      <Facts of={facts} />
    </div>
  );
}

function EvidenceView({ type, value }: Evidence): VNode {
  const { vote_a: first, vote_b: second, ValidatorPower: power, TotalVotingPower: total } = value;
  if (value.ConflictingBlock) return <AttackView {...value} {...value.ConflictingBlock} />;
  if (!first || !second) {
    return (
      <div class="event">
        <h3>{clip(type, 200)}</h3>
        <Text of={JSON.stringify(value, null, 2)} />
      </div>
    );
  }
  const facts = {
    Address: <Hash of={first.validator_address} />,
    Power: power && total && `${integer(power)} of ${integer(total)}`,
    At: (
      <>
        height <BlockLink height={first.height} />, round {first.round}
      </>
    ),
    "One vote for": targetOf(first),
    "The other for": targetOf(second),
  };
  return (
    <div class="event">
      <h3>
        <ValidatorName address={first.validator_address} /> signed two{" "}
        {first.type === 1 ? "prevotes" : "precommits"}
      </h3>
      <Facts of={facts} />
    </div>
  );
}

export function EvidenceList({ evidence }: { evidence: readonly Evidence[] }): VNode {
  return (
    <Paged total={evidence.length} perPage={10}>
      {(start, end) =>
        evidence.slice(start, end).map((each, at) => <EvidenceView key={start + at} {...each} />)
      }
    </Paged>
  );
}
