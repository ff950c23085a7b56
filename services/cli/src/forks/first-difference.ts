import { equalBytes } from "@quorate/crypto";
import type { RpcProvider } from "@quorate/light";
import { check, equalBlockIds, headerHash, type SignedHeader } from "@quorate/types";
import { blaming } from "./gateways.ts";

export function checkCommitIsFor({ header, commit }: SignedHeader): void {
  check(equalBytes(headerHash(header), commit.blockId.hash), "the commit is not for its header");
}

/** One gateway's chain, as it tells it. Each height is fetched once, and no signature is checked. */
export class Branch {
  private readonly fetched = new Map<number, Promise<SignedHeader>>();

  constructor(
    readonly gateway: RpcProvider,
    readonly earliest: number,
    readonly latest: number,
  ) {}

  at(height: number): Promise<SignedHeader> {
    const signed =
      this.fetched.get(height) ??
      blaming(this.gateway, `commit for height ${height}`, async () => {
        const signed = await this.gateway.signedHeader(height);
        checkCommitIsFor(signed);
        return signed;
      });
    this.fetched.set(height, signed);
    return signed;
  }
}

export interface Difference {
  readonly height: number;
  readonly branches: readonly [Branch, Branch];
}

/** Blocks name their parents, so two chains that differ at a height differ at all above it. */
async function firstBetween(
  one: Branch,
  other: Branch,
  below: number,
): Promise<number | undefined> {
  const differs = async (height: number): Promise<boolean> => {
    const [a, b] = await Promise.all([one.at(height), other.at(height)]);
    return !equalBlockIds(a.commit.blockId, b.commit.blockId);
  };
  let low = Math.max(one.earliest, other.earliest);
  let high = Math.min(one.latest, other.latest, below - 1);
  if (high < low || !(await differs(high))) return undefined;
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (await differs(middle)) high = middle;
    else low = middle + 1;
  }
  return high;
}

/** The lowest height, under `below`, at which any two hold different blocks. */
export async function firstDifference(
  branches: readonly Branch[],
  below: number,
): Promise<Difference | undefined> {
  const longestFirst = branches.toSorted((a, b) => b.latest - a.latest);
  let found: Difference | undefined;
  for (const [index, other] of longestFirst.entries()) {
    // Of those that reach as high, the one that has pruned least shares every height that any does.
    const [one] = longestFirst.slice(0, index).sort((a, b) => a.earliest - b.earliest);
    const height = one && (await firstBetween(one, other, found?.height ?? below));
    if (one && height !== undefined) found = { height, branches: [one, other] };
  }
  return found;
}
