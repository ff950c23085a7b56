import { fromBase64, toBase64 } from "@quorate/crypto";
import { type Prover, readValue } from "@quorate/light";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BytesCard } from "../parts/bytes-card.tsx";
import { Choice } from "../parts/choice.tsx";
import { Loading, Notice } from "../parts/states.tsx";
import { BlockLink } from "../parts/values.tsx";
import { ENCODINGS, type Encoding } from "../text/bytes.ts";
import { typedToBase64 } from "../text/typed.ts";
import { useLoad } from "../use-load.ts";
import { Unproved } from "./verdict.tsx";

interface Question {
  /** Counts the questions, so that the same one is asked afresh. */
  readonly number: number;
  readonly typed: string;
  readonly encoding: Encoding;
}

function Answer({ prover, question }: { prover: Prover; question: Question }): VNode {
  const {
    value: proved,
    error,
    retry,
  } = useLoad(question.number, async () =>
    readValue(prover, { key: fromBase64(typedToBase64(question.typed, question.encoding)) }),
  );
  if (error) return <Unproved error={error} retry={retry} />;
  if (!proved) return <Loading what="the proof" />;
  return (
    <>
      <Notice title={proved.value ? "Value verified" : "Absence verified"} tone="good">
        The key has {proved.value ? "this" : "no"} value in the state after block{" "}
        <BlockLink height={proved.height} />.
      </Notice>
      {proved.value && <BytesCard title="Value" base64={toBase64(proved.value)} />}
    </>
  );
}

export function ValueForm({ prover }: { prover: Prover }): VNode {
  const [encoding, choose] = useState<Encoding>("Text");
  const [question, ask] = useState<Question>();
  function submit(event: Event): void {
    event.preventDefault();
    const typed = String(new FormData(event.currentTarget as HTMLFormElement).get("key"));
    ask({ number: (question?.number ?? 0) + 1, typed, encoding });
  }
  return (
    <>
      <form class="card" onSubmit={submit}>
        <label for="key">Key in the application's state</label>
        <input id="key" name="key" placeholder="name" autocapitalize="off" spellcheck={false} />
        <div class="heading">
          <Choice label="Encoding" options={ENCODINGS} value={encoding} onChange={choose} />
          <button type="submit" class="primary">
            Verify its value
          </button>
        </div>
      </form>
      {question && <Answer prover={prover} question={question} />}
    </>
  );
}
