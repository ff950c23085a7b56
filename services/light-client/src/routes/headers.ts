import { ADDRESS_BYTES } from "@quorate/crypto";
import type { LightBlock } from "@quorate/light";
import {
  checkHeight,
  commitResult,
  headerResult,
  param,
  type Routes,
  route,
  statusResult,
  validatorsResult,
} from "@quorate/rpc";
import { type Config, formatHostPort } from "@quorate/runtime";
import type { Header } from "@quorate/types";
import type { VerifiedChain } from "../verified-chain.ts";

/** A light client is no peer, but clients cannot decode a status without an id. */
const NO_NODE_ID = "00".repeat(ADDRESS_BYTES);

function known({ header, commit }: LightBlock): { hash: Uint8Array; header: Header } {
  return { header, hash: commit.blockId.hash };
}

/** Built from verified headers alone: nothing of the primary's own status is passed on. */
function statusOf(latest: LightBlock, earliest: LightBlock, config: Config): object {
  const address = `tcp://${formatHostPort(config.light.laddr)}`;
  return statusResult({
    node: {
      id: NO_NODE_ID,
      moniker: config.moniker,
      chainId: latest.header.chainId,
      appVersion: latest.header.version.app,
      listenAddress: address,
      rpcAddress: address,
      channels: [],
      indexesTxs: true,
    },
    earliest: known(earliest),
    latest: known(latest),
    catchingUp: false,
  });
}

export function headerRoutes(chain: VerifiedChain, config: Config): Routes {
  const height = param.integer;
  const blockAt = (asked?: number): Promise<LightBlock> => chain.block(checkHeight(asked));
  return {
    health: route({ handle: () => ({}) }),
    status: route({
      async handle() {
        const latest = await blockAt();
        return statusOf(latest, chain.earliest() ?? latest, config);
      },
    }),
    header: route({
      params: { height },
      handle: async (args) => headerResult((await blockAt(args.height)).header),
    }),
    commit: route({
      params: { height },
      async handle(args) {
        const block = await blockAt(args.height);
        return commitResult(block, chain.isCanonical(block));
      },
    }),
    validators: route({
      params: { height, page: param.integer, per_page: param.integer },
      async handle(args) {
        const block = await chain.blockWithPriorities(checkHeight(args.height));
        return validatorsResult(block.header.height, block.validators, args);
      },
    }),
  };
}
