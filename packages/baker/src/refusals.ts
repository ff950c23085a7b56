import { type Routes, RpcError, route } from "@quorate/rpc";

/** The rest of the gateway's routes, by why a baker cannot serve them. */
const REASONS: Readonly<Record<string, string>> = {
  "Tenderbake's blocks, votes and rounds are not CometBFT's": `block block_by_hash block_results
    blockchain commit header header_by_hash validators consensus_params consensus_state
    dump_consensus_state broadcast_evidence fork broadcast_commit justifications`,
  "a Tenderbake baker has no index and no events": `tx tx_search tx_status block_search
    subscribe unsubscribe unsubscribe_all`,
  "a Tenderbake baker does not serve it": `broadcast_tx_async check_tx genesis genesis_chunked
    net_info dial_peers dial_seeds num_unconfirmed_txs unconfirmed_txs unsafe_flush_mempool`,
};

export function withRefusals(served: Routes): Routes {
  const offer = `The routes here are ${Object.keys(served).join(", ")}`;
  const refused = Object.entries(REASONS).flatMap(([why, names]) =>
    names.split(/\s+/).map((name) => {
      const handle = (): never => {
        throw new RpcError(`${name} is not available: ${why}. ${offer}`, "method-not-found");
      };
      return [name, route({ weight: "light", handle })];
    }),
  );
  return { ...served, ...Object.fromEntries(refused) };
}
