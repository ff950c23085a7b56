import { sha256, toHex, utf8 } from "@quorate/crypto";
import { testContext } from "@quorate/testkit";
import { renderGenesis } from "@quorate/types";
import { onTestFinished } from "vitest";
import { startGateway } from "../src/index.ts";
import { clientOf } from "./gateway.ts";
import { txResult } from "./scripted-site.ts";

export const hashOf = (tx: string) => toHex(sha256(utf8(tx)));
export const paid = (value: string) => [
  { type: "pay", attributes: [{ key: "amount", value, index: true }] },
];

/** Each transaction's text is also its `pay.amount`. */
export function commitPaying(script, txs: string[], response = {}) {
  const txResults = txs.map((tx) => txResult({ events: paid(tx) }));
  return script.commit(txs, { response: { txResults, ...response } });
}

/** A gateway on a site that may outlast it, or have others. */
export async function gatewayOn({ site, chain }, options = {}) {
  const context = testContext(options);
  await context.disk.replace(context.config.genesisFile, utf8(renderGenesis(chain.genesis)));
  const service = await startGateway(context, site);
  onTestFinished(() => service.stop());
  const client = clientOf(context.logs.find(({ msg }) => msg === "serving JSON-RPC").url);
  async function call(method: string, params = {}) {
    const { result, error } = await client.post({ jsonrpc: "2.0", id: 1, method, params });
    if (error) throw new Error(error.data);
    return result;
  }
  async function places(query: string) {
    const { txs } = await call("tx_search", { query });
    return txs.map(({ height, index }) => `${height}/${index}`);
  }
  return { ...client, call, places, service, context };
}
