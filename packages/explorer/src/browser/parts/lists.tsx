import type { VNode } from "preact";
import type { Place } from "../chain/find-tx.ts";
import { links } from "../links.ts";
import type { BlockMeta } from "../rpc/answers.ts";
import { hashOfTx, previewOf, sizeOfBase64 } from "../text/bytes.ts";
import { integer, shortTime, size, visible } from "../text/format.ts";
import { useLoad } from "../use-load.ts";
import { type Column, Table } from "./table.tsx";
import { BlockLink, Outcome, ShortHash, ValidatorName } from "./values.tsx";

type BlockRow = Omit<BlockMeta, "block_size"> & { readonly block_size?: string };

const BLOCK_COLUMNS: readonly Column<BlockRow>[] = [
  { name: "Height", cell: ({ header }) => <BlockLink height={header.height} /> },
  { name: "Time (UTC)", cell: ({ header }) => shortTime(header.time) },
  { name: "Hash", look: "wide", cell: ({ block_id }) => <ShortHash of={block_id.hash} /> },
  { name: "Proposer", cell: ({ header }) => <ValidatorName address={header.proposer_address} /> },
  { name: "Txs", look: "number", cell: ({ num_txs }) => integer(num_txs) },
  { name: "Size", look: "number wide", cell: ({ block_size }) => size(Number(block_size)) },
];

export function BlockList({ blocks }: { blocks: readonly BlockRow[] }): VNode {
  const columns = blocks[0]?.block_size ? BLOCK_COLUMNS : BLOCK_COLUMNS.slice(0, -1);
  return <Table columns={columns} rows={blocks} keyOf={({ header }) => header.height} />;
}

export interface TxRow extends Place {
  readonly tx: string;
  readonly code: number | undefined;
}

function TxLink({ row }: { row: TxRow }): VNode {
  const hash = useLoad(row.tx, () => hashOfTx(row.tx)).value;
  if (!hash) return <code class="muted">··········</code>;
  return (
    <a href={links.tx(hash, row)}>
      <ShortHash of={hash} />
    </a>
  );
}

const TX_COLUMNS: readonly Column<TxRow>[] = [
  { name: "Hash", cell: (row) => <TxLink row={row} /> },
  { name: "Block", look: "wide", cell: ({ height }) => <BlockLink height={height} /> },
  { name: "Content", look: "fill", cell: ({ tx }) => <code>{visible(previewOf(tx))}</code> },
  { name: "Size", look: "number wide", cell: ({ tx }) => size(sizeOfBase64(tx)) },
  {
    name: "Result",
    look: "number",
    cell: ({ code }) => code !== undefined && <Outcome code={code} />,
  },
];

export function TxList({ txs, inOneBlock }: { txs: readonly TxRow[]; inOneBlock?: true }): VNode {
  const columns = TX_COLUMNS.filter(({ name }) => !inOneBlock || name !== "Block");
  return <Table columns={columns} rows={txs} keyOf={({ height, index }) => `${height}/${index}`} />;
}
