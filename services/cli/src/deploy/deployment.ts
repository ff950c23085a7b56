import type { Config } from "@quorate/runtime";
import type { Founding } from "../devnet/founding.ts";
import type { Container, Target } from "./members.ts";

/** The flags that `testnet` and `site` share. */
export interface DeployFlags {
  readonly out: string;
  readonly target: Target;
  readonly basePort: number;
  readonly image: string;
  readonly monitoring?: boolean;
  readonly namespace: string;
  readonly profile: "development" | "production";
  readonly ingressDomain?: string;
  readonly json?: boolean;
}

/** What either target writes a folder from. */
export interface Deployment extends Founding {
  readonly members: readonly Container[];
  readonly flags: DeployFlags;
  /** Whether the validator keys have never signed, and so may get blank signing records. */
  readonly hasNewKeys: boolean;
  /** Whether peers from elsewhere dial the sentries. */
  readonly isPublic: boolean;
  /** Where the image has the genesis, if it does. */
  readonly genesisInImage?: string | undefined;
  adjust?(config: Config, member: Container): Config;
}

/** Text by its path in the folder. */
export type Files = Map<string, string>;

export function groupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
