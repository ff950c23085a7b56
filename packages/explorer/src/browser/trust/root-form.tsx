import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Notice } from "../parts/states.tsx";
import { hashIn, wholeNumberIn } from "../text/typed.ts";
import { isRoot, pin } from "./pin.ts";

export function RootForm(): VNode {
  const [isWrong, setWrong] = useState(false);
  function submit(event: Event): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const typed = (name: string): string => String(form.get(name)).trim();
    const root = {
      height: wholeNumberIn(typed("height")) ?? 0,
      hash: hashIn(typed("hash")) ?? "",
      trustingHours: wholeNumberIn(typed("hours")) ?? 0,
    };
    if (isRoot(root)) pin(root);
    else setWrong(true);
  }
  return (
    <>
      <form class="card" onSubmit={submit}>
        <p>
          Name a recent block, and this browser verifies from there on. Take its hash from a source
          that you trust, and not from this gateway.
        </p>
        <label for="height">Trusted height</label>
        <input id="height" name="height" inputMode="numeric" />
        <label for="hash">Trusted hash</label>
        <input id="hash" name="hash" autocapitalize="off" spellcheck={false} />
        <label for="hours">Trusting period in hours, well under the unbonding period</label>
        <input id="hours" name="hours" inputMode="numeric" defaultValue="336" />
        <div class="heading">
          <button type="submit" class="primary">
            Pin
          </button>
        </div>
      </form>
      {isWrong && (
        <Notice title="Nothing was pinned" tone="bad">
          The height and the period are whole numbers from 1, and a hash has 64 hex digits.
        </Notice>
      )}
    </>
  );
}
