import type { ComponentChildren, VNode } from "preact";
import { links } from "../links.ts";
import { Unreachable } from "../rpc/call.ts";
import { clip, integer } from "../text/format.ts";
import type { Loaded } from "../use-load.ts";
import type { Tone } from "./layout.tsx";

interface NoticeProps {
  readonly title: string;
  readonly tone?: Tone;
  readonly children?: ComponentChildren;
}

export function Notice({ title, tone = "plain", children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Loading({ what }: { what: string }): VNode {
  return (
    <p class="loading" role="status">
      Loading {what}…
    </p>
  );
}

/** An error may quote a user's query or an application's log. */
export function Reason({ text }: { text: string }): VNode {
  return <p class="text">{clip(text, 1000)}</p>;
}

export function Pruned({ earliest }: { earliest: number }): VNode {
  return (
    <Notice title="This node does not have that block" tone="warn">
      It was pruned, or the node's chain starts later. The earliest here is{" "}
      <a href={links.block(earliest)}>block {integer(earliest)}</a>.
    </Notice>
  );
}

interface AwaitedProps<Value> {
  readonly what: string;
  readonly loaded: Loaded<Value>;
  children(value: Value): ComponentChildren;
}

/** Shows the last value, under the error that keeps it from being current if there is one. */
export function Awaited<Value>({ what, loaded, children }: AwaitedProps<Value>): VNode {
  const { value, error, retry } = loaded;
  return (
    <>
      {error && (
        <Notice title={`Could not load ${what}`} tone="bad">
          <Reason text={error.message} />
          {error instanceof Unreachable ? (
            "The page keeps trying."
          ) : (
            <button type="button" onClick={retry}>
              Try again
            </button>
          )}
        </Notice>
      )}
      {value === undefined ? !error && <Loading what={what} /> : children(value)}
    </>
  );
}
