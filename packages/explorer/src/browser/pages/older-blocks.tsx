import type { VNode } from "preact";
import { blocksDownFrom, useChain } from "../chain/follow.ts";
import { heightOf } from "../chain/recent-blocks.ts";
import { links } from "../links.ts";
import { Card, Page } from "../parts/layout.tsx";
import { BlockList } from "../parts/lists.tsx";
import { Awaited, Pruned } from "../parts/states.tsx";
import { integer } from "../text/format.ts";
import { useLoad } from "../use-load.ts";

/** What one call of `blockchain` gives. */
const PER_PAGE = 20;

export function OlderBlocks({ from }: { from: number }): VNode {
  const { earliest, latest } = useChain();
  const loaded = useLoad(from, (signal) => blocksDownFrom(from, signal));
  return (
    <Page title="Blocks">
      {from < earliest && !loaded.value ? (
        <Pruned earliest={earliest} />
      ) : (
        <Awaited what="the blocks" loaded={loaded}>
          {(blocks) => {
            const low = Math.min(from, ...blocks.map(heightOf));
            const high = low + blocks.length - 1;
            return (
              <Card title={`${integer(high)} to ${integer(low)}`}>
                <BlockList blocks={blocks} />
                <div class="pager">
                  <a href={high + PER_PAGE < latest ? links.blocks(high + PER_PAGE) : "#/"}>
                    Newer blocks
                  </a>
                  {low > earliest ? (
                    <a href={links.blocks(low - 1)}>Older blocks</a>
                  ) : (
                    <span>This node has none older.</span>
                  )}
                </div>
              </Card>
            );
          }}
        </Awaited>
      )}
    </Page>
  );
}
