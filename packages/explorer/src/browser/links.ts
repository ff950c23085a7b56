import type { Place } from "./chain/find-tx.ts";
import { wholeNumberIn } from "./text/typed.ts";

export type SearchKind = "Transactions" | "Blocks";

/** Pages live in the address's fragment, so the gateway serves one document for all of them. */
export const links = {
  blocks: (from: number): string => `#/blocks/${from}`,
  block: (height: number | string): string => `#/block/${height}`,
  tx: (hash: string, place?: Place): string =>
    `#/tx/${hash}${place ? `?height=${place.height}&index=${place.index}` : ""}`,
  search: (q: string, kind: SearchKind, page = 1): string =>
    `#/search?${new URLSearchParams({ q, in: kind.toLowerCase(), page: String(page) })}`,
};

/** Where the search box leads. */
export function linkForSearch(typed: string, kind?: SearchKind): string {
  const text = typed.trim();
  const height = wholeNumberIn(text);
  if (height !== undefined) return links.block(height);
  return links.search(text, kind ?? (/^block\./.test(text) ? "Blocks" : "Transactions"));
}
