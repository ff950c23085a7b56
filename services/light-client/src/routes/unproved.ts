// No header covers these answers. They are the primary's word.
import { toBase64 } from "@quorate/crypto";
import { examined, LARGE_ANSWER_BYTES, type Prover } from "@quorate/light";
import { param, type Route, type Routes, route } from "@quorate/rpc";
import { check } from "@quorate/types";

export function unprovedRoutes(prover: Prover): Routes {
  /** Every one is heavy, since the primary chooses how much it sends. */
  const relay = (method: string, params: Route["params"] = {}): [string, Route] => [
    method,
    route({
      params,
      weight: "heavy",
      async handle(args) {
        const encoded = Object.entries(args).map(([name, value]) => [name, encode(name, value)]);
        const answer = await prover.ask(method, Object.fromEntries(encoded), LARGE_ANSWER_BYTES);
        return examined(answer, (result) => {
          check(typeof result === "object", "it is not an object");
          return result;
        });
      },
    }),
  ];
  return Object.fromEntries([
    relay("broadcast_evidence", { evidence: param.required(param.objectText) }),
    relay("check_tx", { tx: param.required(param.base64) }),
    relay("consensus_state"),
    relay("dump_consensus_state"),
    relay("genesis"),
    relay("genesis_chunked", { chunk: param.integer }),
    relay("justifications", {
      height: param.required(param.integer),
      block_id: param.required(param.text),
      from_round: param.integer,
    }),
    relay("net_info"),
    relay("num_unconfirmed_txs"),
    relay("unconfirmed_txs", { limit: param.integer }),
  ]);
}

function encode(name: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return toBase64(value);
  return name === "evidence" ? JSON.parse(String(value)) : value?.toString();
}
