import type { LightBlock } from "./light-block.ts";
import type { Provider } from "./provider.ts";
import type { TrustRoot } from "./trust.ts";
import { Walk, type WalkOptions } from "./walk.ts";
import { crossCheck, type WitnessReport } from "./witnesses.ts";

export interface VerifyRequest {
  readonly primary: Provider;
  readonly witnesses: readonly Provider[];
  readonly root: TrustRoot;
  /** By default the primary's latest, or the root's if that is higher. */
  readonly height?: number | undefined;
  readonly options: WalkOptions;
}

export interface Verified {
  readonly block: LightBlock;
  /** Light blocks fetched from the primary, the root included. */
  readonly fetched: number;
  readonly reports: readonly WitnessReport[];
}

/** From a trust root to a cross-checked block, or a `LightClientError` that says why not. */
export async function verifyFromRoot(request: VerifyRequest): Promise<Verified> {
  const { primary, witnesses, root, options } = request;
  const walk = new Walk(primary, options);
  const trusted = await walk.root(root);
  const height = request.height ?? Math.max(await primary.latestHeight(), root.height);
  const block = await walk.to(trusted, height);
  const reports = await crossCheck({ walk, trusted, block }, { providers: witnesses });
  return { block, fetched: walk.fetched, reports };
}
