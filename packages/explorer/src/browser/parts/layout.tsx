import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";

interface Titled {
  readonly title: string;
  /** Stands beside the title. */
  readonly aside?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Page({ title, aside, children }: Titled): VNode {
  useEffect(() => {
    document.title = `${title} · Quorate explorer`;
  }, [title]);
  return (
    <>
      <div class="heading">
        <h1>{title}</h1>
        {aside}
      </div>
      {children}
    </>
  );
}

export function Card({ title, aside, children }: Titled): VNode {
  return (
    <section class="card" aria-label={title}>
      <div class="heading">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

type Entries = Readonly<Record<string, ComponentChildren>>;

/** Names and values, leaving out those without a value. */
export function Facts({ of, look = "facts" }: { of: Entries; look?: "facts" | "stats" }): VNode {
  const entries = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class={look}>
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export type Tone = "good" | "warn" | "bad" | "plain";

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}
