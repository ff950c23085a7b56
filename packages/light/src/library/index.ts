// The exports of `quorate/light`, which api.d.ts describes.
import "./no-eval.ts";
import { fromHex, toHex, utf8 } from "@quorate/crypto";
import { formatTime } from "@quorate/types";
import { readValue } from "../answers/query.ts";
import { readTx } from "../answers/tx.ts";
import { LightClientError } from "../errors.ts";
import { MemoryClient } from "../memory-client.ts";
import { Panel } from "../panel.ts";
import { RpcProvider } from "../rpc/provider.ts";
import { DEFAULT_TRUST } from "../trust.ts";
import type * as api from "./api.d.ts";

export { LightClientError };

function demand(isGood: boolean, name: string, expected: string): void {
  if (!isGood) throw new LightClientError(`${name}: expected ${expected}`);
}

function hashOf(text: string, name: string): Uint8Array {
  demand(/^(0x)?[0-9a-f]{64}$/i.test(text), name, "a hash of 64 hex digits");
  return fromHex(text.slice(-64));
}

function heightOf(height: number, name: string): number {
  demand(Number.isSafeInteger(height) && height > 0, name, "a height of at least 1");
  return height;
}

function nanosecondsOf(ms: number | undefined, name: string, byDefault: bigint): bigint {
  if (ms === undefined) return byDefault;
  demand(Number.isFinite(ms * 1e6) && ms >= 0, name, "a number of milliseconds");
  return BigInt(Math.round(ms * 1e6));
}

function providerOf(url: string, name: string): RpcProvider {
  demand(typeof url === "string", name, "a URL");
  return new RpcProvider(url);
}

function open(options: api.LightClientOptions): MemoryClient {
  const { primary, witnesses = [], root, mode = "skipping" } = options;
  demand(Array.isArray(witnesses), "witnesses", "a list of URLs");
  demand(mode === "skipping" || mode === "sequential", "mode", '"skipping" or "sequential"');
  return new MemoryClient(
    new Panel(
      providerOf(primary, "primary"),
      witnesses.map((url) => providerOf(url, "witnesses")),
    ),
    { height: heightOf(root?.height, "root.height"), hash: hashOf(root.hash, "root.hash") },
    {
      ...DEFAULT_TRUST,
      trustingPeriodNs: nanosecondsOf(
        options.trustingPeriodMs,
        "trustingPeriodMs",
        DEFAULT_TRUST.trustingPeriodNs,
      ),
      clockDriftNs: nanosecondsOf(options.clockDriftMs, "clockDriftMs", DEFAULT_TRUST.clockDriftNs),
      mode,
    },
  );
}

export const createLightClient: typeof api.createLightClient = (options) => {
  const client = open(options);
  return {
    async header(asked) {
      const { header, commit } = await client.block(
        asked === undefined ? asked : heightOf(asked, "height"),
      );
      const { chainId, height, time, appHash } = header;
      return {
        chainId,
        height,
        hash: toHex(commit.blockId.hash),
        time: formatTime(time),
        appHash: toHex(appHash),
      };
    },
    async query(key, { path, height: asked, spec } = {}) {
      demand(typeof key === "string" || key instanceof Uint8Array, "key", "text or bytes");
      demand(
        [undefined, "iavl", "simple", "smt"].includes(spec),
        "spec",
        '"iavl", "simple" or "smt"',
      );
      const { height, value } = await readValue(client, {
        key: typeof key === "string" ? utf8(key) : key,
        height: asked === undefined ? asked : heightOf(asked, "height"),
        path,
        spec,
      });
      return { height, value };
    },
    async transaction(hash) {
      const { height, index, tx, result } = await readTx(client, hashOf(hash, "hash"));
      const { code, data, gasWanted, gasUsed } = result;
      return { height, index, tx, code, data, gasWanted, gasUsed };
    },
  };
};
