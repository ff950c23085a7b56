import { equalBytes, toBase64, toHex } from "@quorate/crypto";
import {
  type Answer,
  examined,
  LARGE_ANSWER_BYTES,
  type LightBlock,
  latestProvable,
  type Prover,
  ProviderError,
  readBlock,
  readMetas,
  readParams,
  readResults,
  verifyBlock,
} from "@quorate/light";
import {
  blockchainRange,
  blockResult,
  blockResultsJson,
  checkHeight,
  headerResult,
  param,
  type Routes,
  route,
} from "@quorate/rpc";
import {
  blockMetaToJson,
  check,
  field,
  fromJson,
  type Header,
  headerHash,
  headerSchema,
  paramsToJson,
} from "@quorate/types";
import { type Found, search, searchParams } from "./search.ts";

const headerAnswer = field
  .object({ header: headerSchema.nullish() })
  .transform(({ header }) => header);
const blockAnswer = field.object({ block: headerAnswer.nullish() }).transform(({ block }) => block);

function headerIn(answer: Answer, schema: typeof headerAnswer | typeof blockAnswer): Header {
  const header = examined(answer, (result) => fromJson(schema, result, "result"));
  if (header) return header;
  throw new ProviderError(
    `${answer.provider} has no such block, which does not prove that there is none`,
  );
}

/** The chain's block at the height that the answer names, if both have the hash asked for. */
async function withHash(
  prover: Prover,
  hash: Uint8Array,
  header: Header,
  answer: Answer,
): Promise<LightBlock> {
  examined(answer, () =>
    check(equalBytes(headerHash(header), hash), "its header has another hash"),
  );
  const verified = await prover.block(header.height);
  examined(answer, () =>
    check(equalBytes(verified.commit.blockId.hash, hash), "its header is not the chain's"),
  );
  return verified;
}

export function blockRoutes(prover: Prover): Routes {
  const params = { height: param.integer };
  async function found(item: Answer): Promise<Found> {
    const { height } = headerIn(item, blockAnswer);
    const { id, block } = verifyBlock(item, await prover.block(height));
    const facts = new Map([["block.height", String(height)]]);
    return { place: `block ${height}`, facts, json: blockResult(id, block) };
  }
  return {
    block: route({
      params,
      weight: "heavy",
      async handle({ height }) {
        const { id, block } = await readBlock(prover, checkHeight(height));
        return blockResult(id, block);
      },
    }),
    block_by_hash: route({
      params: { hash: param.required(param.base64) },
      weight: "heavy",
      async handle({ hash }) {
        const answer = await prover.ask(
          "block_by_hash",
          { hash: toBase64(hash) },
          LARGE_ANSWER_BYTES,
        );
        const verified = await withHash(prover, hash, headerIn(answer, blockAnswer), answer);
        const { id, block } = verifyBlock(answer, verified);
        return blockResult(id, block);
      },
    }),
    header_by_hash: route({
      params: { hash: param.required(param.hex) },
      async handle({ hash }) {
        const answer = await prover.ask("header_by_hash", { hash: toHex(hash) });
        return headerResult(
          (await withHash(prover, hash, headerIn(answer, headerAnswer), answer)).header,
        );
      },
    }),
    blockchain: route({
      params: { minHeight: param.integer, maxHeight: param.integer },
      async handle(range) {
        const latest = (await prover.block()).header.height;
        const { first, last } = blockchainRange(range, 1, latest);
        const metas = await readMetas(prover, first, last);
        return { last_height: String(latest), block_metas: metas.map(blockMetaToJson) };
      },
    }),
    block_results: route({
      params,
      weight: "heavy",
      async handle(args) {
        const height = checkHeight(args.height) ?? (await latestProvable(prover));
        return blockResultsJson(height, await readResults(prover, height));
      },
    }),
    consensus_params: route({
      params,
      async handle(args) {
        const { height, params } = await readParams(prover, checkHeight(args.height));
        return { block_height: String(height), consensus_params: paramsToJson(params) };
      },
    }),
    block_search: route({
      params: { query: param.text, ...searchParams },
      weight: "heavy",
      handle: (args) => search(prover, "block", args, found),
    }),
  };
}
