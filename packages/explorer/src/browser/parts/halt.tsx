import type { VNode } from "preact";
import { integer } from "../text/format.ts";
import { Notice } from "./states.tsx";

export function HaltBanner({ height, hasLink }: { height: string; hasLink: boolean }): VNode {
  return (
    <Notice title={`The chain has forked at height ${integer(height)}`} tone="bad">
      This site has halted, and takes no transactions. No block, transaction or value from that
      height on is final. {hasLink && <a href="#/fork">See the two commits.</a>}
    </Notice>
  );
}
