import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { readSigners } from "../chain/commits.ts";
import { useChain } from "../chain/follow.ts";
import { links } from "../links.ts";
import { EventsCard } from "../parts/events.tsx";
import { EvidenceList } from "../parts/evidence.tsx";
import { Card, Facts, Page } from "../parts/layout.tsx";
import { TxList } from "../parts/lists.tsx";
import { Paged } from "../parts/pager.tsx";
import { Awaited, Notice, Pruned } from "../parts/states.tsx";
import { Hash, ValidatorName } from "../parts/values.tsx";
import { Votes } from "../parts/votes.tsx";
import type { Block } from "../rpc/answers.ts";
import { call } from "../rpc/call.ts";
import { count, fullTime, integer } from "../text/format.ts";
import { checkBlock } from "../trust/checks.ts";
import { Verdict } from "../trust/verdict.tsx";
import { useLoad } from "../use-load.ts";

function CommitCard({ height }: { height: number }): VNode {
  // The next block fixes which signatures count.
  const isFinal = useChain().latest > height;
  const loaded = useLoad(String(isFinal), (signal) => readSigners(height, signal));
  return (
    <Card title="Commit">
      <Awaited what="the commit" loaded={loaded}>
        {({ round, validators, marks }) => (
          <Votes
            label={`Precommits of round ${round}`}
            validators={validators}
            markOf={(address) => marks.get(address) ?? "absent"}
          />
        )}
      </Awaited>
    </Card>
  );
}

function Contents({ hash, block }: { hash: string; block: Block }): VNode {
  const { header } = block;
  const height = Number(header.height);
  const txs = block.data.txs ?? [];
  const evidence = block.evidence.evidence ?? [];
  const results = useLoad(height, (signal) =>
    call("block_results", { height: header.height }, { signal }),
  );
  const rows = (start: number, end: number): VNode => (
    <TxList
      inOneBlock
      txs={txs.slice(start, end).map((tx, at) => {
        const index = start + at;
        return { height, index, tx, code: results.value?.txs_results?.[index]?.code };
      })}
    />
  );
  const facts = {
    Hash: <Hash of={hash} />,
    Time: fullTime(header.time),
    Proposer: <ValidatorName address={header.proposer_address} />,
    "Parent hash": <Hash of={header.last_block_id.hash} />,
    "Data hash": <Hash of={header.data_hash} />,
    "Validators hash": <Hash of={header.validators_hash} />,
    "App hash before": <Hash of={header.app_hash} />,
  };
  return (
    <>
      <Card title="Header">
        <Facts of={facts} />
      </Card>
      <Card title={count(txs.length, "transaction")}>
        {txs.length === 0 ? (
          <p class="muted">This block is empty.</p>
        ) : (
          <Paged total={txs.length} perPage={25}>
            {rows}
          </Paged>
        )}
      </Card>
      <Awaited what="the block's results" loaded={results}>
        {(value) => <EventsCard events={value.finalize_block_events} kind="Blocks" />}
      </Awaited>
      {evidence.length > 0 && (
        <Card title="Evidence">
          <EvidenceList evidence={evidence} />
        </Card>
      )}
      <CommitCard height={height} />
    </>
  );
}

export function BlockPage({ height }: { height: number }): VNode {
  const { earliest, latest } = useChain();
  const loaded = useLoad(height, (signal) => call("block", { height: String(height) }, { signal }));
  const wasEarly = useRef(height > latest);
  useEffect(() => {
    if (!loaded.error || !wasEarly.current || height > latest) return;
    wasEarly.current = false;
    loaded.retry();
  });
  const neighbours = (
    <nav class="pager" aria-label="Neighbouring blocks">
      {height > earliest && height <= latest + 1 && (
        <a href={links.block(height - 1)}>← Previous</a>
      )}
      {height < latest && height >= earliest - 1 && <a href={links.block(height + 1)}>Next →</a>}
    </nav>
  );
  return (
    <Page title={`Block ${integer(height)}`} aside={neighbours}>
      {loaded.error && height < earliest ? (
        <Pruned earliest={earliest} />
      ) : loaded.error && height > latest ? (
        <Notice title="This block does not exist yet">
          The chain is at height {integer(latest)}. The block will appear here when it is made.
        </Notice>
      ) : (
        <Awaited what="the block" loaded={loaded}>
          {(answer) =>
            answer.block && (
              <>
                <Verdict
                  proves="The header, transactions and evidence are the chain's. Results, events and votes are the gateway's word."
                  check={(prover) => checkBlock(prover, height, answer)}
                />
                <Contents hash={answer.block_id.hash} block={answer.block} />
              </>
            )
          }
        </Awaited>
      )}
    </Page>
  );
}
