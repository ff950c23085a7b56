import { equalBytes, toHex } from "@quorate/crypto";
import {
  isWithinTrustingPeriod,
  type LightBlock,
  type TrustRoot,
  type WalkOptions,
} from "@quorate/light";
import { type LightConfig, type ServiceContext, UserError } from "@quorate/runtime";
import { type FirstHeader, readFirstHeader } from "./genesis-root.ts";
import { STORE_PATH, type TrustedStore } from "./trusted-store.ts";

/** What must happen with the configured root before anything is served. */
export type StartPlan =
  | { readonly action: "resume" }
  | { readonly action: "begin"; readonly first: FirstHeader }
  | { readonly action: "adopt" | "compare"; readonly root: TrustRoot };

const ROOT_KEYS = "light.trust_height and light.trust_hash";

export function configuredRoot({
  trustHeight: height,
  trustHash: hash,
}: LightConfig): TrustRoot | undefined {
  if (height !== undefined && hash !== undefined) return { height, hash };
  if (height === undefined && hash === undefined) return undefined;
  throw new UserError(`${ROOT_KEYS} go together: set both`);
}

export function requireSameRoot(root: TrustRoot, known: Uint8Array, storePath: string): void {
  if (equalBytes(root.hash, known)) return;
  throw new UserError(
    `light.trust_hash ${toHex(root.hash)} conflicts with the trusted store, whose chain has ` +
      `${toHex(known)} at height ${root.height}; correct it, or remove ${storePath} to start afresh`,
  );
}

function afterExpiry({ header }: LightBlock, root: TrustRoot | undefined): StartPlan {
  if (root && root.height > header.height) return { action: "adopt", root };
  throw new UserError(
    `the trusted store has expired; set ${ROOT_KEYS} to a recent header above height ${header.height}`,
  );
}

export async function planStart(
  context: ServiceContext,
  store: TrustedStore,
  options: WalkOptions,
): Promise<StartPlan> {
  const config = context.config.light;
  // No change of config ends a fork: the operator must choose a side, and remove the store.
  if (store.fork() !== undefined) return { action: "resume" };
  const [root, latest] = [configuredRoot(config), store.latest()];
  if (!latest) {
    if (root) return { action: "adopt", root };
    if (config.trustGenesis) return { action: "begin", first: await readFirstHeader(context) };
    throw new UserError(`nothing is trusted yet: set ${ROOT_KEYS}`);
  }
  if (!isWithinTrustingPeriod(latest.header, options, options.now())) {
    return afterExpiry(latest, root);
  }
  if (!root) return { action: "resume" };
  const recorded = store.root();
  const isRecorded = recorded?.height === root.height;
  const known = isRecorded ? recorded.hash : store.get(root.height)?.commit.blockId.hash;
  if (known) requireSameRoot(root, known, context.disk.locate(STORE_PATH));
  return isRecorded ? { action: "resume" } : { action: "compare", root };
}
