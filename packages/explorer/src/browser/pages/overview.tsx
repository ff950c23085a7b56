import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChain } from "../chain/follow.ts";
import { heightOf, intervalsOf } from "../chain/recent-blocks.ts";
import { validatorSet } from "../chain/validator-sets.ts";
import { links } from "../links.ts";
import { Chart } from "../parts/chart.tsx";
import { Card, Facts, Page } from "../parts/layout.tsx";
import { BlockList } from "../parts/lists.tsx";
import type { BlockMeta } from "../rpc/answers.ts";
import { count, decimal, duration, integer } from "../text/format.ts";
import { untilLoaded, useLoad } from "../use-load.ts";

const LISTED_BLOCKS = 12;

const rate = (perSecond: number): string => `${decimal(perSecond)} tx/s`;

/** Holds still under the pointer or the keyboard's focus, or nobody could hit a link. */
function LatestBlocks({ blocks }: { blocks: readonly BlockMeta[] }): VNode {
  const [held, hold] = useState<readonly BlockMeta[] | undefined>(undefined);
  const shown = (held ?? blocks).slice(0, LISTED_BLOCKS);
  const below = Math.min(...shown.map(heightOf)) - 1;
  const start = (): void => hold(held ?? blocks);
  function end({ currentTarget, relatedTarget }: FocusEvent | PointerEvent): void {
    if (!(currentTarget as Node).contains(relatedTarget as Node | null)) hold(undefined);
  }
  return (
    <Card title="Latest blocks" aside={held && <span class="muted">paused while you choose</span>}>
      <div onPointerEnter={start} onPointerLeave={end} onFocusIn={start} onFocusOut={end}>
        <BlockList blocks={shown} />
      </div>
      {blocks.length > LISTED_BLOCKS && (
        <div class="pager">
          <a href={links.blocks(below)}>Older blocks</a>
        </div>
      )}
    </Card>
  );
}

export function Overview(): VNode {
  const { blocks, latest } = useChain();
  const setHash = blocks[0]?.header.validators_hash ?? "";
  const validators = useLoad(setHash, () => validatorSet(latest, setHash), untilLoaded).value;
  const intervals = intervalsOf(blocks);
  const seconds = intervals.reduce((sum, each) => sum + each.seconds, 0);
  const txs = intervals.reduce((sum, each) => sum + each.txs, 0);
  const stats = {
    Height: integer(latest),
    "Block time": seconds ? duration(seconds / intervals.length) : "–",
    Throughput: seconds ? rate(txs / seconds) : "–",
    Validators: validators ? integer(validators.length) : "–",
  };
  const span = `the last ${count(blocks.length, "block")}`;
  return (
    <Page title="Blocks" aside={<span class="muted">Figures cover {span}</span>}>
      <Facts look="stats" of={stats} />
      <div class="pair">
        <Chart
          title="Block time"
          bars={intervals.map(({ height, seconds }) => ({ height, value: seconds }))}
          format={duration}
          empty="This needs three blocks."
        />
        <Chart
          title="Throughput"
          bars={intervals.map(({ height, seconds, txs }) => ({ height, value: txs / seconds }))}
          format={rate}
          empty={`No transactions in ${span}.`}
        />
      </div>
      <LatestBlocks blocks={blocks} />
    </Page>
  );
}
