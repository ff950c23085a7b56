import type { Hit } from "@quorate/chain-index";
import { NO_BYTES } from "@quorate/crypto";
import { blockResult, headerResult, JsonText, param, type Routes, route } from "@quorate/rpc";
import { blockIdFromProto, blockIdToJson, decodeBlock, headerFromProto } from "@quorate/types";
import { type Chain, fromReplica, QUICK } from "../upstream.ts";
import type { Finder } from "./finder.ts";
import { type Item, pageText, unlessPruned } from "./page.ts";

export function blockSearchRoutes(finder: Finder, chain: Chain): Routes {
  async function readBlock({ height }: Hit): Promise<Item> {
    const { blockId, block } = await fromReplica(chain.block({ height }));
    const json = (): object => blockResult(blockIdFromProto(blockId), decodeBlock(block));
    return { bytes: block.length, text: () => JSON.stringify(json()) };
  }

  return {
    block_by_hash: route({
      params: { hash: param.base64 },
      weight: "heavy",
      async handle({ hash = NO_BYTES }, caller) {
        const hit = await finder.byHash("block", hash, caller);
        const item = hit && (await unlessPruned(readBlock(hit)));
        return item ? new JsonText(item.text()) : { block_id: blockIdToJson(), block: null };
      },
    }),
    header_by_hash: route({
      params: { hash: param.hex },
      async handle({ hash = NO_BYTES }, caller) {
        const hit = await finder.byHash("block", hash, caller);
        const reply =
          hit && (await unlessPruned(fromReplica(chain.commit({ height: hit.height }, QUICK))));
        return reply ? headerResult(headerFromProto(reply.signedHeader?.header)) : { header: null };
      },
    }),
    block_search: route({
      params: {
        query: param.text,
        page: param.integer,
        per_page: param.integer,
        order_by: param.text,
      },
      weight: "heavy",
      async handle(args, caller) {
        const { total, hits } = await finder.search("block", args, caller);
        const blocks = await pageText(hits, caller, readBlock);
        return new JsonText(`{"blocks":${blocks},"total_count":"${total}"}`);
      },
    }),
  };
}
