import { LightClientError, type Roles, RpcProvider, type WalkOptions } from "@quorate/light";
import { messageOf, UserError } from "@quorate/runtime";
import { type TrustFlags, trustOptionsOf } from "./light-flags.ts";

export interface ProviderFlags extends TrustFlags {
  readonly primary: string;
  readonly witness?: readonly string[];
  readonly sequential?: boolean;
}

function providerOf(flag: string, url: string): RpcProvider {
  try {
    return new RpcProvider(url);
  } catch (error) {
    throw new UserError(`${flag}: ${messageOf(error)}`);
  }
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

export function toldPlainly(error: unknown): never {
  throw error instanceof LightClientError ? new UserError(error.message) : error;
}
