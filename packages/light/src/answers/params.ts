import {
  type ConsensusParams,
  check,
  field,
  fromJson,
  paramsHash,
  paramsSchema,
} from "@quorate/types";
import { checkSameHash } from "../light-block.ts";
import { examined, type Prover } from "./prover.ts";

const answerSchema = field.object({ block_height: field.count, consensus_params: paramsSchema });

/** A header's hash covers only the limits of a block's bytes and gas. */
export async function readParams(
  prover: Prover,
  asked?: number,
): Promise<{ height: number; params: ConsensusParams }> {
  const { height, consensusHash } = (await prover.block(asked)).header;
  return examined(await prover.ask("consensus_params", { height: `${height}` }), (result) => {
    const { block_height: named, consensus_params: params } = fromJson(
      answerSchema,
      result,
      "result",
    );
    check(named === height, `it is for height ${named}, not ${height}`);
    checkSameHash(
      paramsHash(params),
      consensusHash,
      "its block limits' encoding",
      "the header names",
    );
    return { height, params };
  });
}
