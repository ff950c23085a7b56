import type { VNode } from "preact";
import { useChain } from "../chain/follow.ts";
import { links } from "../links.ts";
import { clip, integer, sliceText, visible } from "../text/format.ts";
import { Badge } from "./layout.tsx";
import { Paged } from "./pager.tsx";

/** Anyone's text, of any length. */
export function Text({ of, perPage = 2000 }: { of: string; perPage?: number }): VNode {
  return (
    <Paged total={of.length} perPage={perPage}>
      {(start, end) => <div class="text">{visible(sliceText(of, start, end))}</div>}
    </Paged>
  );
}

export function Hash({ of }: { of: string }): VNode {
  return of ? <Text of={of} /> : <span class="muted">empty</span>;
}

export function ShortHash({ of }: { of: string }): VNode {
  return <code title={of}>{of.slice(0, 10)}</code>;
}

export function BlockLink({ height }: { height: number | string }): VNode {
  return <a href={links.block(height)}>{integer(height)}</a>;
}

export function ValidatorName({ address }: { address: string }): VNode {
  const name = useChain().names.get(address);
  if (!name) return <ShortHash of={address} />;
  return (
    <bdi class="name" title={address}>
      {clip(name, 40)}
    </bdi>
  );
}

export function Outcome({ code }: { code: number }): VNode {
  return code === 0 ? <Badge tone="good">OK</Badge> : <Badge tone="bad">Code {code}</Badge>;
}
