import { resolve } from "node:path";
import { applicationNames } from "@quorate/apps";
import { loadConfig, type ServiceContext } from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";

export interface HomeFlags {
  readonly home: string;
  readonly json?: boolean;
}

export type Home = Pick<ServiceContext, "home" | "config" | "disk">;

/** Creates nothing, so a mistyped path leaves no trace. */
export function openHome(folder: string): Home {
  const home = resolve(folder);
  return { home, config: loadConfig(home), disk: createFileDisk(home) };
}

export function hasExternalApplication({ config }: Home): boolean {
  return !applicationNames.includes(config.proxyApp);
}
