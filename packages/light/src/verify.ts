import { crossCheck } from "./cross-check.ts";
import type { LightBlock } from "./light-block.ts";
import { Panel } from "./panel.ts";
import type { Provider } from "./provider.ts";
import { endOf, tracesOf } from "./trace.ts";
import { requireUnexpired, type TrustRoot } from "./trust.ts";
import { type Hop, Walk, type WalkOptions } from "./walk.ts";
import type { Witnesses, WitnessReport } from "./witnesses.ts";

export interface Confirmed {
  readonly block: LightBlock;
  readonly reports: readonly WitnessReport[];
}

/** Verifies a height along the walk, upwards or by hash links, and compares it with the witnesses. */
export async function verifyHeight(
  walk: Walk,
  trusted: LightBlock,
  height: number,
  witnesses: Witnesses,
  onReport?: (report: WitnessReport) => void,
): Promise<Confirmed> {
  requireUnexpired(trusted.header, walk.options, walk.options.now());
  const traces =
    height > trusted.header.height
      ? tracesOf(trusted, walk.climb(trusted, height))
      : [[await walk.backwards(trusted, height)] as const];
  let confirmed: Confirmed = { block: trusted, reports: [] };
  for await (const trace of traces) {
    const reports = await crossCheck({ walk, trace }, witnesses, onReport);
    confirmed = { block: endOf(trace), reports };
  }
  return confirmed;
}

export interface VerifyRequest {
  readonly primary: Provider;
  readonly witnesses: readonly Provider[];
  readonly root: TrustRoot;
  /** By default the primary's latest, or the root's if that is higher. */
  readonly height?: number | undefined;
  readonly options: WalkOptions;
  readonly onReplaced?: (notice: string) => void;
}

export interface Verified extends Confirmed {
  /** Light blocks fetched from the primary, the root included. */
  readonly fetched: number;
  readonly hops: readonly Hop[];
}

/** From a trust root to a cross-checked block, or a `LightClientError` that says why not. */
export function verifyFromRoot(request: VerifyRequest): Promise<Verified> {
  const { root, options, onReplaced } = request;
  const panel = new Panel(request.primary, request.witnesses, onReplaced);
  return panel.untilOneServes(async ({ primary, witnesses }) => {
    const walk = new Walk(primary, options);
    const trusted = await walk.root(root);
    const latest = (): Promise<number> => primary.latestHeight(undefined, trusted.header.chainId);
    const height = request.height ?? Math.max(await latest(), root.height);
    const confirmed = await verifyHeight(walk, trusted, height, { providers: witnesses });
    return { ...confirmed, fetched: walk.fetched, hops: walk.hops };
  });
}
