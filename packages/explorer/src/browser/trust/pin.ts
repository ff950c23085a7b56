// The trust root that the user has pinned for this gateway, and a light client that starts from it.
import { fromHex } from "@quorate/crypto";
import { DEFAULT_TRUST, MemoryClient, Panel, RpcProvider } from "@quorate/light";
import { GATEWAY } from "../rpc/call.ts";
import { Shared, useShared } from "../shared.ts";
import { hashIn } from "../text/typed.ts";

/** Not by chain id, since a gateway could then shed the root by naming another chain. */
const STORAGE_KEY = `quorate.trust-root ${GATEWAY.pathname}`;
const FORMAT_VERSION = 1;
const HOUR_NS = 3_600_000_000_000n;

export interface Root {
  readonly height: number;
  readonly hash: string;
  readonly trustingHours: number;
}

export interface Trust {
  readonly root?: Root;
  readonly client?: MemoryClient;
  /** Why the stored root is not in use, or this one not stored. */
  readonly problem?: string;
}

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value > 0;

export function isRoot({ height, hash, trustingHours }: Root): boolean {
  return isCount(height) && isCount(trustingHours) && hashIn(hash) === hash;
}

function trusting(root: Root): Trust {
  const client = new MemoryClient(
    new Panel(new RpcProvider(GATEWAY.href), []),
    { height: root.height, hash: fromHex(root.hash) },
    { ...DEFAULT_TRUST, trustingPeriodNs: BigInt(root.trustingHours) * HOUR_NS },
  );
  return { root, client };
}

function load(): Trust {
  try {
    const text = localStorage.getItem(STORAGE_KEY);
    if (text === null) return {};
    const { format, ...root } = JSON.parse(text) as Root & { format: number };
    if (format > FORMAT_VERSION)
      return { problem: "A newer explorer stored the root. Pin it again." };
    if (isRoot(root)) return trusting(root);
  } catch {
    // Told below, like any other damage.
  }
  return { problem: "This browser's stored root cannot be read. Pin it again." };
}

/** Says whether the browser allowed it. */
function store(root: Root | undefined): boolean {
  try {
    if (!root) localStorage.removeItem(STORAGE_KEY);
    else localStorage.setItem(STORAGE_KEY, JSON.stringify({ format: FORMAT_VERSION, ...root }));
    return true;
  } catch {
    return false;
  }
}

const trust = new Shared(load());

/** Without a root, forgets the one that there is. */
export function pin(root?: Root): void {
  const problem = store(root) ? undefined : "This browser stores nothing, so a reload undoes this.";
  trust.set({ ...(root && trusting(root)), problem });
}

export const useTrust = (): Trust => useShared(trust);
