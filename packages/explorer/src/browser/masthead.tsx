import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Chain, useChain } from "./chain/follow.ts";
import { linkForSearch } from "./links.ts";
import { Badge } from "./parts/layout.tsx";
import { clip } from "./text/format.ts";

const MENU = Object.entries({
  "#/": "Blocks",
  "#/consensus": "Consensus",
  "#/validators": "Validators",
  "#/evidence": "Evidence",
  "#/search": "Search",
  "#/send": "Send",
  "#/verify": "Verify",
});

function Connection({ error, status, isSubscribed }: Chain): VNode {
  if (error) return <Badge tone="bad">Reconnecting</Badge>;
  if (!status) return <Badge tone="plain">Connecting</Badge>;
  if (status.sync_info.fork_height) return <Badge tone="bad">Halted</Badge>;
  if (status.sync_info.catching_up) return <Badge tone="warn">Catching up</Badge>;
  return isSubscribed ? <Badge tone="good">Live</Badge> : <Badge tone="warn">Polling</Badge>;
}

function QuickSearch(): VNode {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
      if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      field.current?.focus();
    }
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);

  function submit(event: Event): void {
    event.preventDefault();
    if (!field.current) return;
    location.assign(linkForSearch(field.current.value));
    field.current.value = "";
  }

  return (
    <form onSubmit={submit}>
      <input
        ref={field}
        type="search"
        aria-label="Quick search"
        aria-keyshortcuts="/"
        placeholder="Height, hash or query"
        autocapitalize="off"
        spellcheck={false}
      />
    </form>
  );
}

export function Masthead({ section }: { section: string | undefined }): VNode {
  const chain = useChain();
  const node = chain.status?.node_info;
  return (
    <header>
      <div class="masthead">
        <a class="brand" href="#/">
          <img src={new URL("icon.svg", import.meta.url).href} alt="" width="24" height="24" />
          Quorate
        </a>
        <span class="whereabouts muted">
          {node && (
            <>
              <bdi>{clip(node.network, 50)}</bdi> via <bdi>{clip(node.moniker, 50)}</bdi>
            </>
          )}
        </span>
        <span role="status" aria-label="Connection">
          <Connection {...chain} />
        </span>
        <QuickSearch />
        <nav aria-label="Pages">
          {MENU.map(([link, name]) => (
            <a key={link} href={link} aria-current={link === section ? "page" : undefined}>
              {name}
            </a>
          ))}
        </nav>
      </div>
    </header>
  );
}
