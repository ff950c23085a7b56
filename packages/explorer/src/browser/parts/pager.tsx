import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { integer } from "../text/format.ts";

interface PagerProps {
  /** From 1. */
  readonly page: number;
  readonly pages: number;
  turnTo(page: number): void;
}

export function Pager({ page, pages, turnTo }: PagerProps): VNode | null {
  if (pages <= 1) return null;
  // A disabled button would drop the keyboard's focus.
  const button = (label: string, target: number): VNode => {
    const exists = target >= 1 && target <= pages;
    return (
      <button type="button" aria-disabled={!exists} onClick={() => exists && turnTo(target)}>
        {label}
      </button>
    );
  };
  return (
    <div class="pager">
      {button("Previous", page - 1)}
      <span>
        Page {integer(page)} of {integer(pages)}
      </span>
      {button("Next", page + 1)}
    </div>
  );
}

interface PagedProps {
  readonly total: number;
  readonly perPage: number;
  children(start: number, end: number): ComponentChildren;
}

/** Everything whose length a user of the chain chooses is drawn through this, a page at a time. */
export function Paged({ total, perPage, children }: PagedProps): VNode {
  const [wanted, turnTo] = useState(1);
  const pages = Math.max(Math.ceil(total / perPage), 1);
  const page = Math.min(wanted, pages);
  return (
    <>
      {children((page - 1) * perPage, page * perPage)}
      <Pager page={page} pages={pages} turnTo={turnTo} />
    </>
  );
}
