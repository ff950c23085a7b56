import { fromBase64, toHex } from "@quorate/crypto";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { ENCODINGS, type Encoding, textOf } from "../text/bytes.ts";
import { size } from "../text/format.ts";
import { Choice } from "./choice.tsx";
import { Card } from "./layout.tsx";
import { Text } from "./values.tsx";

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
