import { concatBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import { ResponseFinalizeBlock, TxResult } from "@quorate/proto/abci";
import { ChainDefinition, type ResultsReply, StatusReply } from "@quorate/proto/chain";
import type { BlockMeta } from "@quorate/proto/types";
import { TestChain, testContext } from "@quorate/testkit";
import { type Implementation, type OpenSite, openSite } from "@quorate/transport";
import { encodeBlock, headerToProto, txHash } from "@quorate/types";

export const BLOCK_TXS = 1000;

export function txOf(number: number): Uint8Array {
  return utf8(`transfer ${number}`.padEnd(100, "."));
}

/** Unique, and scattered so that the order of keys is not that of the chain. */
export function keyOf(number: number): string {
  return `k${(Math.imul(number, 2654435761) >>> 0).toString(16)}`;
}

function resultOf(number: number): TxResult {
  const values = { key: keyOf(number), amount: `${number}stake`, action: "send" };
  const attributes = Object.entries(values).map(([key, value]) => ({ key, value, index: true }));
  return { ...TxResult.decode(NO_BYTES), events: [{ type: "app", attributes }] };
}

interface Stored {
  readonly meta: BlockMeta;
  readonly block: Uint8Array;
  readonly results: ResultsReply;
}

/** Serves made-up blocks from memory, since a real chain would take minutes to make them. */
export class MadeUpReplica {
  readonly chain = new TestChain();
  private readonly blocks: Stored[] = [];

  constructor(txs: number) {
    while (this.blocks.length * BLOCK_TXS < txs) this.addBlock();
  }

  /** Shows only the first `txs` transactions. */
  async serve(port: number, txs: number): Promise<OpenSite> {
    const at = (height: number): Stored => this.blocks[height - 1] as Stored;
    const [earliest, latest] = [at(1).meta, at(txs / BLOCK_TXS).meta];
    const reads: Partial<Implementation<ChainDefinition>> = {
      status: () => ({ ...StatusReply.decode(NO_BYTES), earliest, latest }),
      blockMetas: ({ first, last }) => ({
        metas: this.blocks.slice(first - 1, last).map(({ meta }) => meta),
      }),
      block: ({ height }) => ({ blockId: at(height).meta.blockId, block: at(height).block }),
      results: ({ height }) => at(height).results,
    };
    const site = await openSite(
      testContext({ config: { site: { laddr: { host: "127.0.0.1", port } } } }),
    );
    site.serve(ChainDefinition, reads as Implementation<ChainDefinition>);
    return site;
  }

  /** The header is that of an empty block. Nothing that is measured compares it with the body. */
  private addBlock(): void {
    const numbers = Array.from(
      { length: BLOCK_TXS },
      (_, at) => this.blocks.length * BLOCK_TXS + at,
    );
    const txs = numbers.map(txOf);
    const { block: empty, blockId, header } = this.chain.addBlock();
    const block = encodeBlock({ ...empty, txs });
    const txResults = numbers.map(resultOf);
    const response = ResponseFinalizeBlock.encode({
      ...ResponseFinalizeBlock.decode(NO_BYTES),
      txResults,
    });
    this.blocks.push({
      meta: { blockId, blockSize: block.length, header: headerToProto(header), numTxs: BLOCK_TXS },
      block,
      results: {
        height: header.height,
        response: response.finish(),
        txHashes: concatBytes(txs.map(txHash)),
      },
    });
  }
}
