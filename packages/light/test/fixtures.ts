import { startLightProvider, TestChain, testKeys } from "@quorate/testkit";
import { SECOND } from "@quorate/types";
import { RpcProvider, verifyFromRoot } from "../src/index.ts";

export const OPTIONS = {
  trustingPeriodNs: 3600n * SECOND,
  clockDriftNs: 10n * SECOND,
  trustLevel: { numerator: 1n, denominator: 3n },
};

export const providerAt = (url, retries = {}) =>
  new RpcProvider(url, { attempts: 3, firstPauseMs: 1, timeoutMs: 30_000, ...retries });

export const rootOf = (chain, height = 1) => ({ height, hash: chain.at(height).blockId.hash });

/** One validator, who is replaced at every height from the third on. */
export function restlessChain(length) {
  const keys = testKeys(length + 1);
  const chain = new TestChain({ keys: keys.slice(0, 1) });
  for (let index = 0; index < length; index++) {
    const updates = [
      { key: keys[index], power: 0n },
      { key: keys[index + 1], power: 10n },
    ];
    chain.addBlock({ updates });
  }
  return chain;
}

/** Servers for a chain and its witnesses, and a way to verify through them. */
export async function network(chain, ...witnessChains) {
  const primary = await startLightProvider(chain);
  const witnesses = await Promise.all(witnessChains.map((each) => startLightProvider(each)));
  const verify = (request = {}) =>
    verifyFromRoot({
      primary: providerAt(primary.url),
      witnesses: witnesses.map(({ url }) => providerAt(url)),
      root: rootOf(chain),
      options: { ...OPTIONS, now: () => chain.at(chain.height).header.time },
      ...request,
    });
  return { primary, witnesses, verify };
}
