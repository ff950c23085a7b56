import type { PrivateKey } from "@quorate/crypto";
import { DEFAULT_TRUST, type HeaderSource, verifyHeight, Walk } from "@quorate/light";
import { TestChain, testKeys } from "@quorate/testkit";

export type Mode = "skipping" | "sequential";

/** Validators of equal power, of whom the longest-serving gives way to a newcomer, evenly in time. */
export function changingChain(size: number, blocks: number, replacements: number): TestChain {
  const keys = testKeys(size + replacements);
  const chain = new TestChain({ keys: keys.slice(0, size) });
  for (let made = 0, replaced = 0; made < blocks; made++) {
    const updates: { key: PrivateKey; power: bigint }[] = [];
    for (; replaced < Math.floor(((made + 1) * replacements) / blocks); replaced++) {
      updates.push({ key: keys[replaced] as PrivateKey, power: 0n });
      updates.push({ key: keys[replaced + size] as PrivateKey, power: 10n });
    }
    chain.addBlock({ updates });
    // Signing searches these keys, so those of long-gone validators are dropped.
    chain.keys.splice(0, chain.keys.length - 3 * size);
  }
  return chain;
}

/** The light blocks that it takes to get from the first header to this one, besides the first. */
export async function blocksFetched(chain: TestChain, height: number, mode: Mode): Promise<number> {
  const source: HeaderSource = {
    name: "the generated chain",
    signedHeader: async (at) => chain.at(at),
    validators: async (at) => chain.validatorsAt(at),
  };
  const now = (): bigint => chain.at(chain.height).header.time;
  const walk = new Walk(source, { ...DEFAULT_TRUST, mode, now });
  await verifyHeight(walk, chain.at(1), height, { providers: [] });
  return walk.fetched;
}
