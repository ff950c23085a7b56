import { isDeepStrictEqual } from "node:util";
import { type Config, defaultConfig, type ServiceContext, UserError } from "@quorate/runtime";
import type { Genesis } from "@quorate/types";

/** They need neither PrepareProposal, ProcessProposal nor rechecks, and change no validator. */
const APPLICATIONS = ["kvstore", "noop"];

/** A baker does none of what these keys ask for. */
const UNSUPPORTED: Readonly<Record<string, (config: Config) => unknown>> = {
  priv_validator_laddr: (config) => config.privValidatorLaddr,
  "storage.retain_blocks": (config) => config.storage.retainBlocks,
  "mempool.broadcast": (config) => config.mempool.broadcast,
  "[consensus]": (config) => config.consensus,
  "[statesync]": (config) => config.statesync,
  "[site]": (config) => config.site,
};

export function checkConfig({ config, home }: Pick<ServiceContext, "config" | "home">): void {
  if (!APPLICATIONS.includes(config.proxyApp)) {
    throw new UserError(
      `proxy_app: a baker runs ${APPLICATIONS.join(" or ")}, since it changes no validators and ` +
        "calls neither PrepareProposal nor ProcessProposal",
    );
  }
  const defaults = defaultConfig(home);
  for (const [key, read] of Object.entries(UNSUPPORTED)) {
    if (isDeepStrictEqual(read(config), read(defaults))) continue;
    throw new UserError(`${key}: does not apply to Tenderbake; leave it at its default`);
  }
}

export function checkGenesis({ initialHeight, params }: Genesis): void {
  if (initialHeight !== 1) throw new UserError("initial_height: Tenderbake starts at level 1");
  if (params.abci.voteExtensionsEnableHeight > 0n) {
    throw new UserError("vote_extensions_enable_height: Tenderbake has no vote extensions");
  }
}

/**
 * D(r), which all bakers must share: a change needs a new format of the store. It grows without
 * bound, as the paper requires, but only with each doubling of the round. The clock sets the round,
 * so with faster growth a devnet that had been stopped for a day would resume in rounds of minutes.
 */
export function phaseMs(bakers: number, round: number): number {
  // All run on one machine, so each further baker slows the rest.
  const firstMs = 250 * Math.ceil(bakers / 8);
  return firstMs * (32 - Math.clz32(round));
}
