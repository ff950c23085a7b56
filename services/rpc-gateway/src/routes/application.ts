import { NO_BYTES } from "@quorate/crypto";
import { infoJson, param, queryJson, type Routes, route } from "@quorate/rpc";
import { type Chain, fromReplica } from "../upstream.ts";

export function applicationRoutes(chain: Chain): Routes {
  return {
    abci_info: route({
      handle: async () => ({ response: infoJson(await fromReplica(chain.appInfo({}))) }),
    }),
    abci_query: route({
      params: { path: param.text, data: param.hex, height: param.integer, prove: param.boolean },
      async handle({ path = "", data = NO_BYTES, height = 0, prove = false }) {
        const answer = await fromReplica(chain.appQuery({ path, data, height, prove }));
        return { response: queryJson(answer) };
      },
    }),
  };
}
