import { addressOf, NO_BYTES, toHex } from "@quorate/crypto";
import { nodeInfoJson } from "@quorate/rpc";
import { formatHostPort, type RpcConfig } from "@quorate/runtime";
import { formatTime, MILLISECOND, publicKeyToJson } from "@quorate/types";
import type { Baker } from "./baker.ts";

function levelFields(end: string, { store }: Baker, level: number): object {
  const { hash, timeMs } = level > 0 ? store.stamp(level) : { hash: NO_BYTES, timeMs: 0 };
  return {
    [`${end}_block_hash`]: toHex(hash),
    [`${end}_block_height`]: String(level),
    [`${end}_block_time`]: formatTime(BigInt(timeMs) * MILLISECOND),
  };
}

/** CometBFT's shape, with `protocol` added. A hash is that of a level's value. */
export function statusJson(baker: Baker, rpc: RpcConfig): object {
  const { genesis, network, key } = baker.ports;
  const { height, appHash, appVersion } = baker.executor;
  const rpcAddress = `tcp://${formatHostPort(rpc.laddr)}`;
  return {
    protocol: "tenderbake",
    node_info: nodeInfoJson({ ...network.self, chainId: genesis.chainId, appVersion, rpcAddress }),
    sync_info: {
      ...levelFields("latest", baker, height),
      latest_app_hash: toHex(appHash),
      ...levelFields("earliest", baker, Math.min(height, 1)),
      earliest_app_hash: "",
      catching_up: baker.isCatchingUp,
    },
    validator_info: {
      address: toHex(addressOf(key.publicKey)),
      pub_key: publicKeyToJson(key.publicKey),
      voting_power: String(genesis.validators[baker.committee.index]?.power),
    },
  };
}
