import type { VNode } from "preact";
import { type Fate, findTx, type Place } from "../chain/find-tx.ts";
import { EventsCard } from "../parts/events.tsx";
import { Badge, Card, Facts, Page } from "../parts/layout.tsx";
import { Awaited, Notice, Reason } from "../parts/states.tsx";
import { BlockLink, BytesCard, Hash, Outcome, Text } from "../parts/values.tsx";
import type { CommittedTx, TxStatus } from "../rpc/answers.ts";
import { integer } from "../text/format.ts";
import { useLoad } from "../use-load.ts";

/** A dropped or unknown transaction may still commit through another site. */
function nextLookInMs(fate: Fate): number | undefined {
  if (fate.tx) return undefined;
  return fate.status.status === "pending" ? 300 : 2000;
}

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
      <Card title="Summary">
        <Facts of={facts} />
      </Card>
      <BytesCard title="Content" base64={tx.tx} />
      {data && <BytesCard title="Returned data" base64={data} />}
      <EventsCard events={events} kind="Transactions" />
    </>
  );
}

function Explanation({ status, lookup }: { status: TxStatus; lookup: Error }): VNode {
  switch (status.status) {
    case "pending":
      return (
        <Notice title="Waiting for a block" tone="warn">
          The mempool has it. This page changes when it commits.
        </Notice>
      );
    case "dropped":
      return (
        <Notice title="The mempool dropped it" tone="bad">
          <Reason text={status.reason ?? ""} />
        </Notice>
      );
    case "committed":
      return (
        <Notice title="It is in a block, but not in this gateway's index">
          <Reason text={lookup.message} />
          See block <BlockLink height={status.height ?? 0} />, where its code was {status.code}.
        </Notice>
      );
    default:
      return (
        <Notice title="This site does not know it">
          It has not arrived here, or its block was pruned. This page keeps looking.
          <Reason text={lookup.message} />
        </Notice>
      );
  }
}

function FateBadge({ fate }: { fate: Fate }): VNode {
  const code = fate.tx ? fate.tx.tx_result.code : fate.status.code;
  const status = fate.tx ? "committed" : fate.status.status;
  if (status === "pending") return <Badge tone="warn">Pending</Badge>;
  if (status === "dropped") return <Badge tone="bad">Dropped</Badge>;
  if (status !== "committed") return <Badge tone="plain">Unknown</Badge>;
  return code ? (
    <Badge tone="bad">Committed, but failed</Badge>
  ) : (
    <Badge tone="good">Committed</Badge>
  );
}

export function TransactionPage({ hash, place }: { hash: string; place?: Place }): VNode {
  const loaded = useLoad(hash, (signal) => findTx(hash, place, signal), nextLookInMs);
  const badge = <span role="status">{loaded.value && <FateBadge fate={loaded.value} />}</span>;
  return (
    <Page title="Transaction" aside={badge}>
      <Awaited what="the transaction" loaded={loaded}>
        {(fate) =>
          fate.tx ? (
            <Committed hash={hash} tx={fate.tx} />
          ) : (
            <Card title="Summary">
              <Facts of={{ Hash: <Hash of={hash} /> }} />
              <Explanation {...fate} />
            </Card>
          )
        }
      </Awaited>
    </Page>
  );
}
