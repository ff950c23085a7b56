import type { Roles, RpcProvider, WalkOptions } from "@quorate/light";
import { providerOf } from "../providers.ts";
import { type TrustFlags, trustOptionsOf } from "./light-flags.ts";

export interface ProviderFlags extends TrustFlags {
  readonly primary: string;
  readonly witness?: readonly string[];
  readonly sequential?: boolean;
}

export function providersOf(flags: ProviderFlags): Roles<RpcProvider> {
  return {
    primary: providerOf("--primary", flags.primary),
    witnesses: (flags.witness ?? []).map((url) => providerOf("--witness", url)),
  };
}

export function walkOptionsOf(
  flags: ProviderFlags,
): WalkOptions & { mode: "skipping" | "sequential" } {
  return { ...trustOptionsOf(flags), mode: flags.sequential ? "sequential" : "skipping" };
}
