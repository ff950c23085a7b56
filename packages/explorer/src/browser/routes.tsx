import type { VNode } from "preact";
import { BlockPage } from "./pages/block.tsx";
import { EvidencePage } from "./pages/evidence.tsx";
import { ForkPage } from "./pages/fork.tsx";
import { OlderBlocks } from "./pages/older-blocks.tsx";
import { Overview } from "./pages/overview.tsx";
import { RoundPage } from "./pages/round.tsx";
import { SearchPage } from "./pages/search.tsx";
import { SendPage } from "./pages/send.tsx";
import { TransactionPage } from "./pages/transaction.tsx";
import { ValidatorsPage } from "./pages/validators.tsx";
import { VerifyPage } from "./pages/verify.tsx";
import { Page } from "./parts/layout.tsx";
import { Notice } from "./parts/states.tsx";
import { hashIn, wholeNumberIn } from "./text/typed.ts";

export interface Route {
  /** The link of the menu's entry under which the page belongs. */
  readonly section?: string;
  readonly needsBlocks?: true;
  readonly view: VNode;
}

export function routeOf(fragment: string): Route {
  const [, name = "", argument = "", query] = /^#\/([^/?]*)\/?([^?]*)\??(.*)/.exec(fragment) ?? [];
  const params = new URLSearchParams(query);
  const section = `#/${name}`;
  const number = wholeNumberIn(argument);
  const hash = hashIn(argument);

  if (name === "") return { section, needsBlocks: true, view: <Overview /> };
  if (name === "validators") return { section, needsBlocks: true, view: <ValidatorsPage /> };
  if (name === "evidence") return { section, needsBlocks: true, view: <EvidencePage /> };
  if (name === "consensus") return { section, view: <RoundPage /> };
  if (name === "verify") return { section, view: <VerifyPage /> };
  if (name === "fork") return { section, view: <ForkPage /> };
  if (name === "send") return { section, view: <SendPage /> };
  if (name === "blocks" && number) return { section: "#/", view: <OlderBlocks from={number} /> };
  if (name === "block" && number) return { section: "#/", view: <BlockPage height={number} /> };
  if (name === "tx" && hash) {
    const [height, index] = ["height", "index"].map((key) => wholeNumberIn(params.get(key)));
    const place = height && index !== undefined ? { height, index } : undefined;
    return { view: <TransactionPage hash={hash} place={place} /> };
  }
  if (name === "search") {
    const kind = params.get("in") === "blocks" ? "Blocks" : "Transactions";
    const page = wholeNumberIn(params.get("page")) || 1;
    return { section, view: <SearchPage query={params.get("q") ?? ""} kind={kind} page={page} /> };
  }
  const view = (
    <Page title="No such page">
      <Notice title="This address leads nowhere">
        Heights start at 1, and a hash has 64 hex digits. <a href="#/">See the latest blocks.</a>
      </Notice>
    </Page>
  );
  return { view };
}
