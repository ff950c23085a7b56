import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { isFull, type Scan, widen } from "../chain/evidence-scan.ts";
import { blocksDownFrom, currentChain, useChain } from "../chain/follow.ts";
import { links } from "../links.ts";
import { EvidenceList } from "../parts/evidence.tsx";
import { Card, Page } from "../parts/layout.tsx";
import { Paged } from "../parts/pager.tsx";
import { Awaited, Notice } from "../parts/states.tsx";
import { call } from "../rpc/call.ts";
import { integer } from "../text/format.ts";
import { useLoad } from "../use-load.ts";

const BLOCKS_AT_A_TIME = 2000;

function BlockEvidence({ height }: { height: number }): VNode {
  const loaded = useLoad(height, async (signal) => {
    const { block } = await call("block", { height: String(height) }, { signal });
    return block?.evidence.evidence ?? [];
  });
  return (
    <Card
      title={`In block ${integer(height)}`}
      aside={<a href={links.block(height)}>Open block</a>}
    >
      <Awaited what="the evidence" loaded={loaded}>
        {(evidence) => <EvidenceList evidence={evidence} />}
      </Awaited>
    </Card>
  );
}

export function EvidencePage(): VNode {
  const { earliest, latest } = useChain();
  const wanted = useRef(latest - BLOCKS_AT_A_TIME + 1);
  const floor = (): number => Math.max(wanted.current, currentChain().earliest);
  const isScanning = (scan: Scan): boolean => scan.low > floor() && !isFull(scan);
  const loaded = useLoad<Scan>(
    "",
    (signal, scan = { low: latest + 1, high: latest, heights: [] }) => {
      const range = { floor: isFull(scan) ? scan.low : floor(), ceiling: currentChain().latest };
      return widen(scan, range, (height) => blocksDownFrom(height, signal));
    },
    (scan) => (isScanning(scan) ? 50 : 1000),
  );
  const lookBelow = (low: number): void => {
    wanted.current = low - BLOCKS_AT_A_TIME;
  };

  const show = (scan: Scan): VNode => (
    <>
      {scan.heights.length === 0 && !isScanning(scan) && (
        <Notice title="No evidence in these blocks" tone="good">
          A validator that signs two different votes in one round would be listed here.
        </Notice>
      )}
      <Paged total={scan.heights.length} perPage={5}>
        {(start, end) =>
          scan.heights.slice(start, end).map((each) => <BlockEvidence key={each} height={each} />)
        }
      </Paged>
      <div class="pager">
        <span>
          {isScanning(scan) ? "Still reading. So far" : "Read"} blocks {integer(scan.low)} to{" "}
          {integer(scan.high)}.{scan.low <= earliest && " This node has none older."}
          {isFull(scan) && " The list is full."}
        </span>
        {scan.low > earliest && !isFull(scan) && (
          <button type="button" onClick={() => lookBelow(scan.low)}>
            Look further back
          </button>
        )}
      </div>
    </>
  );
  return (
    <Page title="Evidence">
      <Awaited what="the headers" loaded={loaded}>
        {show}
      </Awaited>
    </Page>
  );
}
