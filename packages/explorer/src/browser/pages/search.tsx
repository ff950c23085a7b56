import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { linkForSearch, links, type SearchKind } from "../links.ts";
import { Choice } from "../parts/choice.tsx";
import { Card, Page } from "../parts/layout.tsx";
import { BlockList, TxList } from "../parts/lists.tsx";
import { Pager } from "../parts/pager.tsx";
import { Awaited, Loading } from "../parts/states.tsx";
import { call, orRefusal, Refused } from "../rpc/call.ts";
import { hexToBase64 } from "../text/bytes.ts";
import { count } from "../text/format.ts";
import { hashIn } from "../text/typed.ts";
import { useLoad } from "../use-load.ts";

const KINDS: readonly SearchKind[] = ["Transactions", "Blocks"];
/** A search for blocks answers with the whole of each. */
const PER_PAGE = { Transactions: 20, Blocks: 10 };
const EXAMPLES: readonly (readonly [string, SearchKind, string])[] = [
  ["tx.height > 0", "Transactions", "Every transaction, newest first"],
  ["app.key = 'name'", "Transactions", "By an attribute of an event"],
  ["app.key CONTAINS 'a' OR tx.height < 100", "Transactions", "By either of two conditions"],
  ["block.height >= 5 AND block.height < 10", "Blocks", "A range of blocks"],
];

interface Search {
  readonly query: string;
  readonly kind: SearchKind;
  readonly page: number;
}

async function find(search: Search, signal: AbortSignal): Promise<{ total: number; list: VNode }> {
  const { query, kind, page } = search;
  const params = { query, page: String(page), per_page: String(PER_PAGE[kind]), order_by: "desc" };
  if (kind === "Blocks") {
    const { blocks, total_count } = await call("block_search", params, { signal });
    const rows = (blocks ?? []).flatMap(({ block_id, block }) =>
      block ? { block_id, header: block.header, num_txs: String(block.data.txs?.length ?? 0) } : [],
    );
    return { total: Number(total_count), list: <BlockList blocks={rows} /> };
  }
  const { txs, total_count } = await call("tx_search", params, { signal });
  const rows = (txs ?? []).map(({ height, index, tx, tx_result }) => {
    return { height: Number(height), index, tx, code: tx_result.code };
  });
  return { total: Number(total_count), list: <TxList txs={rows} /> };
}

function Results(search: Search): VNode {
  const { query, kind, page } = search;
  const loaded = useLoad(query, (signal) => find(search, signal));
  return (
    <Awaited what="the results" loaded={loaded}>
      {({ total, list }) => (
        <Card title={count(total, kind === "Blocks" ? "block" : "transaction")}>
          {total > 0 ? (
            list
          ) : (
            <p class="muted">
              Nothing matches. A search sees only indexed attributes, in blocks that this node has.
            </p>
          )}
          <Pager
            page={page}
            pages={Math.ceil(total / PER_PAGE[kind])}
            turnTo={(next) => location.assign(links.search(query, kind, next))}
          />
        </Card>
      )}
    </Awaited>
  );
}

/** Leads to the block with this hash, or else to the transaction, whose page explains the rest. */
function ByHash({ hash }: { hash: string }): VNode {
  const loaded = useLoad(hash, async (signal) => {
    const params = { hash: hexToBase64(hash) };
    const found = await call("block_by_hash", params, { signal }).catch(orRefusal);
    const height = found instanceof Refused ? undefined : found.block?.header.height;
    location.replace(height ? links.block(height) : links.tx(hash));
    return true;
  });
  return (
    <Awaited what="the hash" loaded={loaded}>
      {() => <Loading what="its page" />}
    </Awaited>
  );
}

function Examples(): VNode {
  return (
    <Card title="Examples">
      <ul class="examples">
        {EXAMPLES.map(([query, kind, meaning]) => (
          <li key={query}>
            <a href={links.search(query, kind)}>
              <code>{query}</code>
            </a>
            <span class="muted">{meaning}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function SearchPage(search: Search): VNode {
  const [typed, type] = useState(search.query);
  const [kind, choose] = useState(search.kind);
  const [asked, ask] = useState(0);
  const hash = hashIn(search.query);

  function submit(event: Event): void {
    event.preventDefault();
    const link = linkForSearch(typed, kind);
    if (link === location.hash) ask(asked + 1);
    else location.assign(link);
  }

  return (
    <Page title="Search">
      <form class="card" onSubmit={submit}>
        <label for="query">A height, a hash or a query</label>
        <input
          id="query"
          value={typed}
          onInput={({ currentTarget }) => type(currentTarget.value)}
          autocapitalize="off"
          spellcheck={false}
        />
        <div class="heading">
          <Choice label="Search in" options={KINDS} value={kind} onChange={choose} />
          <button type="submit" class="primary">
            Search
          </button>
        </div>
      </form>
      {hash ? (
        <ByHash hash={hash} />
      ) : search.query ? (
        <Results key={asked} {...search} />
      ) : (
        <Examples />
      )}
    </Page>
  );
}
