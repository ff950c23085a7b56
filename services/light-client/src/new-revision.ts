import { equalBytes } from "@quorate/crypto";
import { type RpcProvider, type TrustRoot, withDeadline } from "@quorate/light";
import { readGenesis, revisionPaths, type ServiceContext } from "@quorate/runtime";
import { headerHash, isLaterRevision } from "@quorate/types";
import type { Sources } from "./checker.ts";
import { configuredRoot } from "./start-plan.ts";
import { STORE_PATH, type TrustedStore } from "./trusted-store.ts";

/** If nobody answers by then, the client keeps to its old chain until the next start. */
const ANSWER_MS = 2000;

/** The user's hash covers the chain id, so any provider may give the header. */
function chainOfRoot(root: TrustRoot, { panel }: Sources): Promise<string | undefined> {
  async function ask(provider: RpcProvider, signal: AbortSignal): Promise<string> {
    const { header } = await provider.signedHeader(root.height, signal);
    if (!equalBytes(headerHash(header), root.hash)) throw new Error("another header");
    return header.chainId;
  }
  const rest = new AbortController();
  const providers = [panel.primary, ...panel.witnesses];
  return withDeadline(ANSWER_MS, rest.signal, (signal) =>
    Promise.any(providers.map((provider) => ask(provider, signal))).finally(() => rest.abort()),
  ).catch(() => undefined);
}

async function chosenChain(
  context: ServiceContext,
  sources: Sources,
  store: TrustedStore,
): Promise<string | undefined> {
  const { config, disk } = context;
  const root = configuredRoot(config.light);
  if (!root) {
    const hasGenesis = config.light.trustGenesis && (await disk.read(config.genesisFile));
    return hasGenesis ? (await readGenesis(context)).chainId : undefined;
  }
  const known = [store.root()?.hash, store.get(root.height)?.commit.blockId.hash];
  const isKnown = known.some((hash) => hash && equalBytes(hash, root.hash));
  return isKnown ? undefined : chainOfRoot(root, sources);
}

/** A user accepts a restart after a fork by setting a root of the new chain. The old store is kept. */
export async function acceptNewRevision(
  context: ServiceContext,
  sources: Sources,
  store: TrustedStore,
): Promise<void> {
  const old = store.latest()?.header.chainId;
  if (old === undefined) return;
  const chosen = await chosenChain(context, sources, store);
  if (chosen === undefined || !isLaterRevision(chosen, old)) return;
  const path = `${revisionPaths(old).folder}/${STORE_PATH}`;
  await store.moveTo(context.disk, path);
  const fields = { from: old, to: chosen, oldStore: context.disk.locate(path) };
  context.logger.warn(
    fields,
    "the trust root is of a new revision, so the client leaves the old one",
  );
}
