import { toBase64, utf8 } from "@quorate/crypto";
import { TestChain, testContext } from "@quorate/testkit";
import { DEFAULT_PARAMS, renderGenesis } from "@quorate/types";
import { onTestFinished } from "vitest";
import { startGateway } from "../src/index.ts";
import { ScriptedSite } from "./scripted-site.ts";

/** Like a real application, it has a version and a hash. cosmjs refuses a status without a hash. */
export function testChain(options = {}) {
  const params = { ...DEFAULT_PARAMS, version: { app: 1n } };
  return new TestChain({ params, appHash: utf8("application hash"), ...options });
}

export function clientOf(url: string) {
  return {
    url,
    get: async (path: string) => (await fetch(`${url}/${path}`)).json(),
    post: async (body: unknown, init = {}) =>
      (await fetch(url, { method: "POST", body: JSON.stringify(body), ...init })).json(),
  };
}

/** A gateway on a real port, in front of a scripted replica and mempool. */
export async function gateway({
  chain = testChain(),
  clock,
  genesis,
  rpc = {},
  txIndex = {},
} = {}) {
  const script = new ScriptedSite(chain, clock);
  // So that a loaded machine times no test out.
  const limits = { timeoutBroadcastTxCommitMs: 600_000, ...rpc };
  const context = testContext({ clock, config: { rpc: limits, txIndex } });
  const text = renderGenesis({ ...chain.genesis, ...genesis });
  await context.disk.replace(context.config.genesisFile, utf8(text));
  const service = await startGateway(context, script.site);
  onTestFinished(() => service.stop());
  const { url } = context.logs.find(({ msg }) => msg === "serving JSON-RPC");
  return { ...clientOf(url), script, chain, context, service };
}

export function broadcast(mode: "async" | "sync" | "commit", tx: string, id: unknown = 1) {
  return { jsonrpc: "2.0", id, method: `broadcast_tx_${mode}`, params: { tx: toBase64(utf8(tx)) } };
}

/** Moves a manual clock until the answer comes. */
export async function advanceUntil(clock, stepMs: number, answer: Promise<unknown>) {
  let isSettled = false;
  const settled = answer.finally(() => {
    isSettled = true;
  });
  while (!isSettled) await clock.advance(stepMs);
  return settled;
}

/** Names, types and emptiness. A string of digits is a type of its own. */
export function shapeOf(value: unknown): unknown {
  if (Array.isArray(value)) {
    return [...new Set(value.map((item) => JSON.stringify(shapeOf(item))))].sort();
  }
  if (value === null) return null;
  if (typeof value === "string") return /^-?\d{1,15}$/.test(value) ? "digits" : "string";
  if (typeof value !== "object") return typeof value;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, field]) => [key, shapeOf(field)]));
}
