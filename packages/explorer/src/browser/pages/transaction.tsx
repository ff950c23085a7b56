import type { VNode } from "preact";
import { type Fate, findTx, type Place } from "../chain/find-tx.ts";
import { BytesCard } from "../parts/bytes-card.tsx";
import { EventsCard } from "../parts/events.tsx";
import { Badge, Card, Facts, Page } from "../parts/layout.tsx";
import { Awaited, Notice, Reason } from "../parts/states.tsx";
import { BlockLink, Hash, Outcome, Text } from "../parts/values.tsx";
import type { CommittedTx } from "../rpc/answers.ts";
import { integer } from "../text/format.ts";
import { checkTx } from "../trust/checks.ts";
import { Verdict } from "../trust/verdict.tsx";
import { useLoad } from "../use-load.ts";

/** A dropped or unknown transaction may still commit through another site. */
const NEXT_LOOK_MS = { pending: 300, dropped: 2000, unknown: 2000, committed: undefined };

function Committed({ hash, tx }: { hash: string; tx: CommittedTx }): VNode {
  const { code, codespace, log, info, data, events, gas_used, gas_wanted } = tx.tx_result;
  const facts = {
    Hash: <Hash of={hash} />,
    Block: <BlockLink height={tx.height} />,
    Index: tx.index,
    Result: <Outcome code={code} />,
    Codespace: codespace && <Text of={codespace} />,
    Log: log && <Text of={log} />,
    Info: info && <Text of={info} />,
    Gas: `${integer(gas_used)} used of ${integer(gas_wanted)} wanted`,
  };
  return (
    <>
      <Verdict
        proves="Its content, place, code, data and gas are the chain's. Logs and events are the gateway's word."
        check={(prover) => checkTx(prover, hash, tx)}
      />
      <Card title="Summary">
        <Facts of={facts} />
      </Card>
      <BytesCard title="Content" base64={tx.tx} />
      {data && <BytesCard title="Returned data" base64={data} />}
      <EventsCard events={events} kind="Transactions" />
    </>
  );
}

function Explanation({ fate }: { fate: Exclude<Fate, { status: "committed" }> }): VNode {
  if (fate.status === "pending") {
    return (
      <Notice title="Waiting for a block" tone="warn">
        The mempool has it. This page changes when it commits.
      </Notice>
    );
  }
  if (fate.status === "dropped") {
    return (
      <Notice title="The mempool dropped it" tone="bad">
        <Reason text={fate.reason} />
      </Notice>
    );
  }
  return (
    <Notice title="This site does not know it">
      It has not arrived here, or its block was pruned. This page keeps looking.
      <Reason text={fate.reason} />
    </Notice>
  );
}

function FateBadge({ fate }: { fate: Fate }): VNode {
  if (fate.status === "pending") return <Badge tone="warn">Pending</Badge>;
  if (fate.status === "dropped") return <Badge tone="bad">Dropped</Badge>;
  if (fate.status !== "committed") return <Badge tone="plain">Unknown</Badge>;
  if (fate.tx.tx_result.code !== 0) return <Badge tone="bad">Committed, but failed</Badge>;
  return <Badge tone="good">Committed</Badge>;
}

export function TransactionPage({ hash, place }: { hash: string; place?: Place }): VNode {
  const loaded = useLoad(
    hash,
    (signal) => findTx(hash, place, signal),
    ({ status }) => NEXT_LOOK_MS[status],
  );
  const badge = <span role="status">{loaded.value && <FateBadge fate={loaded.value} />}</span>;
  return (
    <Page title="Transaction" aside={badge}>
      <Awaited what="the transaction" loaded={loaded}>
        {(fate) =>
          fate.status === "committed" ? (
            <Committed hash={hash} tx={fate.tx} />
          ) : (
            <Card title="Summary">
              <Facts of={{ Hash: <Hash of={hash} /> }} />
              <Explanation fate={fate} />
            </Card>
          )
        }
      </Awaited>
    </Page>
  );
}
