import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import {
  blockchainRange,
  blockResult,
  blockResultsJson,
  checkHeight,
  commitResult,
  headerResult,
  param,
  type Route,
  type Routes,
  route,
  validatorsResult,
} from "@quorate/rpc";
import {
  blockIdFromProto,
  blockIdToJson,
  blockMetaFromProto,
  blockMetaToJson,
  decodeBlock,
  headerFromProto,
  paramsFromProto,
  paramsToJson,
  signedHeaderFromProto,
  validatorSetFromProto,
} from "@quorate/types";
import { type Chain, fromReplica, NotFound, QUICK } from "../upstream.ts";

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

async function blockchain(
  chain: Chain,
  range: Parameters<typeof blockchainRange>[0],
): Promise<object> {
  const status = await fromReplica(chain.status({}, QUICK));
  const latest = status.latest?.header?.height ?? 0;
  const earliest = status.earliest?.header?.height ?? 1;
  const { metas } = await fromReplica(
    chain.blockMetas(blockchainRange(range, earliest, latest), QUICK),
  );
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
      show: ({ blockId, block }) => blockResult(blockIdFromProto(blockId), decodeBlock(block)),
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
      handle: (range) => blockchain(chain, range),
    }),
  };
}
