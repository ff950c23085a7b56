import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { links } from "../links.ts";
import { Choice } from "../parts/choice.tsx";
import { Page } from "../parts/layout.tsx";
import { Notice, Reason } from "../parts/states.tsx";
import { asError, call, Unreachable } from "../rpc/call.ts";
import { ENCODINGS, type Encoding, hashOfTx } from "../text/bytes.ts";
import { typedToBase64 } from "../text/typed.ts";

const PLACEHOLDERS = { Text: "name=satoshi", Hex: "6E616D653D…", Base64: "bmFtZT1z…" };

interface Failure {
  readonly title: string;
  readonly reason: string;
  /** Given if the transaction may be in the mempool or a block all the same. */
  readonly hash?: string;
}

/** Gives the hash of a transaction that the mempool accepted. */
async function send(typed: string, encoding: Encoding): Promise<string | Failure> {
  let tx: string;
  try {
    tx = typedToBase64(typed, encoding);
    if (tx === "") throw new Error("The transaction is empty.");
  } catch (error) {
    return { title: "Nothing was sent", reason: asError(error).message };
  }
  const hash = await hashOfTx(tx);
  try {
    const { code, log } = await call("broadcast_tx_sync", { tx });
    if (code === 0) return hash;
    return { title: `The application refused it with code ${code}`, reason: log };
  } catch (error) {
    const title =
      error instanceof Unreachable ? "It may or may not have arrived" : "The gateway gave an error";
    return { title, reason: asError(error).message, hash };
  }
}

export function SendPage(): VNode {
  const [typed, type] = useState("");
  const [encoding, choose] = useState<Encoding>("Text");
  const [state, setState] = useState<"idle" | "sending" | Failure>("idle");

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (state === "sending") return;
    setState("sending");
    const page = location.hash;
    const outcome = await send(typed, encoding);
    if (typeof outcome !== "string") setState(outcome);
    else if (location.hash === page) location.assign(links.tx(outcome));
  }

  return (
    <Page title="Send a transaction">
      <form class="card" onSubmit={submit}>
        <label for="tx">Transaction</label>
        <textarea
          id="tx"
          rows={6}
          value={typed}
          placeholder={PLACEHOLDERS[encoding]}
          onInput={({ currentTarget }) => type(currentTarget.value)}
          autocapitalize="off"
          spellcheck={false}
        />
        <div class="heading">
          <Choice label="Encoding" options={ENCODINGS} value={encoding} onChange={choose} />
          <button type="submit" class="primary" aria-disabled={state === "sending"}>
            {state === "sending" ? "Sending…" : "Send"}
          </button>
        </div>
        <p class="muted">
          The bytes are sent as they are. The kvstore takes <code>key=value</code>; an application
          with accounts needs a transaction that is already signed. Never paste a private key.
        </p>
      </form>
      {typeof state === "object" && (
        <Notice title={state.title} tone="bad">
          <Reason text={state.reason} />
          {state.hash && <a href={links.tx(state.hash)}>See what became of it</a>}
        </Notice>
      )}
    </Page>
  );
}
