import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useChain } from "../chain/follow.ts";
import { links } from "../links.ts";
import { ENCODINGS, type Encoding, fromBase64, textOf, toHex } from "../text/bytes.ts";
import { clip, integer, size, sliceText, visible } from "../text/format.ts";
import { Badge, Card, Choice } from "./layout.tsx";
import { Paged } from "./pager.tsx";

/** Anyone's text, of any length. */
export function Text({ of, perPage = 2000 }: { of: string; perPage?: number }): VNode {
  return (
    <Paged total={of.length} perPage={perPage}>
      {(start, end) => <div class="text">{visible(sliceText(of, start, end))}</div>}
    </Paged>
  );
}

export function BytesCard({ title, base64 }: { title: string; base64: string }): VNode {
  const bytes = useMemo(() => fromBase64(base64), [base64]);
  const text = useMemo(() => textOf(bytes), [bytes]);
  const options = ENCODINGS.filter((each) => each !== "Text" || text !== undefined);
  const [encoding, choose] = useState<Encoding>(text === undefined ? "Hex" : "Text");
  const shown = useMemo(
    () => (encoding === "Hex" ? toHex(bytes) : encoding === "Text" ? (text ?? "") : base64),
    [bytes, encoding],
  );
  const choice = (
    <Choice label={`${title} as`} options={options} value={encoding} onChange={choose} />
  );
  return (
    <Card title={`${title}, ${size(bytes.length)}`} aside={choice}>
      <div class="bytes">
        <Text key={encoding} of={shown} perPage={4000} />
      </div>
    </Card>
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
