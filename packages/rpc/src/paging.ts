import { RpcError } from "./errors.ts";

/** As in CometBFT. */
const DEFAULT_PER_PAGE = 30;
export const MAX_PER_PAGE = 100;

export interface Paging {
  readonly page?: number | undefined;
  readonly per_page?: number | undefined;
}

export function pageSize(asked = 0): number {
  return asked < 1 ? DEFAULT_PER_PAGE : Math.min(asked, MAX_PER_PAGE);
}

/** The rank of the page's first item, and that of the next page's. */
export function ranksOf({ page = 1, per_page }: Paging): [start: number, end: number] {
  const size = pageSize(per_page);
  return [Math.max(0, page - 1) * size, Math.max(0, page) * size];
}

/** Even a list of no items has a first page. */
export function requirePage({ page = 1, per_page }: Paging, total: number): void {
  const pages = Math.max(1, Math.ceil(total / pageSize(per_page)));
  if (page >= 1 && page <= pages) return;
  throw new RpcError(`page should be within [1, ${pages}] range, given ${page}`);
}
