import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import {
  checkHeight,
  commitResult,
  headerResult,
  param,
  type Route,
  type Routes,
  RpcError,
  route,
  validatorsResult,
} from "@quorate/rpc";
import {
  blockIdFromProto,
  blockIdToJson,
  blockMetaFromProto,
  blockMetaToJson,
  blockToJson,
  decodeBlock,
  headerFromProto,
  paramsFromProto,
  paramsToJson,
  signedHeaderFromProto,
  validatorSetFromProto,
} from "@quorate/types";
import { blockResultsJson } from "../abci-json.ts";
import { type Chain, fromReplica, NotFound, QUICK } from "../upstream.ts";

/** As in CometBFT. */
const MAX_BLOCKCHAIN_METAS = 20;

interface HeightRoute<Reply> {
  readonly weight?: Route["weight"];
  read(request: { height: number }): Promise<Reply>;
  show(reply: Reply): object;
  /** What CometBFT gives for the latest height before the first block, if not an error. */
  readonly beforeFirstBlock?: object | null;
}

function byHeight<Reply>({ weight, read, show, beforeFirstBlock }: HeightRoute<Reply>): Route {
  return route({
    params: { height: param.integer },
    weight,
    async handle({ height }) {
      try {
        return show(await fromReplica(read({ height: checkHeight(height) ?? 0 })));
      } catch (error) {
        const hasNoBlock = error instanceof NotFound && height === undefined;
        if (hasNoBlock && beforeFirstBlock !== undefined) return beforeFirstBlock;
        throw error;
      }
    },
  });
}

async function blockchain(chain: Chain, minHeight: number, maxHeight: number): Promise<object> {
  if (minHeight < 0 || maxHeight < 0) throw new RpcError("heights must be non-negative");
  const status = await fromReplica(chain.status({}, QUICK));
  const latest = status.latest?.header?.height ?? 0;
  const earliest = status.earliest?.header?.height ?? 1;
  const last = Math.min(maxHeight || latest, latest);
  const first = Math.max(minHeight, earliest, last - MAX_BLOCKCHAIN_METAS + 1);
  if (first > last) {
    throw new RpcError(`min height ${first} can't be greater than max height ${last}`);
  }
  const { metas } = await fromReplica(chain.blockMetas({ first, last }, QUICK));
  return {
    last_height: String(latest),
    block_metas: metas.map((meta) => blockMetaToJson(blockMetaFromProto(meta))).reverse(),
  };
}

export function blockRoutes(chain: Chain): Routes {
  return {
    block: byHeight({
      weight: "heavy",
      read: (request) => chain.block(request),
      show: ({ blockId, block }) => ({
        block_id: blockIdToJson(blockIdFromProto(blockId)),
        block: blockToJson(decodeBlock(block)),
      }),
      beforeFirstBlock: { block_id: blockIdToJson(), block: null },
    }),
    block_results: byHeight({
      weight: "heavy",
      read: (request) => chain.results(request),
      show: ({ height, response }) =>
        blockResultsJson(height, ResponseFinalizeBlock.decode(response)),
    }),
    header: byHeight({
      read: (request) => chain.commit(request, QUICK),
      show: ({ signedHeader }) => headerResult(headerFromProto(signedHeader?.header)),
      beforeFirstBlock: { header: null },
    }),
    commit: byHeight({
      read: (request) => chain.commit(request, QUICK),
      show: (reply) => commitResult(signedHeaderFromProto(reply.signedHeader), reply.canonical),
      beforeFirstBlock: null,
    }),
    consensus_params: byHeight({
      read: (request) => chain.params(request, QUICK),
      show: ({ height, params }) => ({
        block_height: String(height),
        consensus_params: paramsToJson(paramsFromProto(params)),
      }),
    }),
    validators: route({
      params: { height: param.integer, page: param.integer, per_page: param.integer },
      async handle({ height, ...paging }) {
        const request = { height: checkHeight(height) ?? 0 };
        const reply = await fromReplica(chain.validators(request, QUICK));
        return validatorsResult(reply.height, validatorSetFromProto(reply.validators), paging);
      },
    }),
    blockchain: route({
      params: { minHeight: param.integer, maxHeight: param.integer },
      handle: ({ minHeight = 0, maxHeight = 0 }) => blockchain(chain, minHeight, maxHeight),
    }),
  };
}
