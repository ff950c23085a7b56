import { equalBytes } from "@quorate/crypto";
import { type Fork, forkSchema, forkToJson, verifyFork } from "@quorate/forks";
import { type Answer, examined, LightClientError, type Prover } from "@quorate/light";
import { param, type Routes, route } from "@quorate/rpc";
import { check, field, fromJson } from "@quorate/types";

const answerSchema = field.object({ fork: forkSchema.nullable() });

/** The block before a fork is on both branches. A chain's first block has none before it. */
async function isChainsCommittee(prover: Prover, fork: Fork): Promise<boolean> {
  const { chainId, height, validators } = fork;
  const before =
    height > 1
      ? await prover.block(height - 1).catch((error: unknown) => {
          if (!(error instanceof LightClientError)) throw error;
        })
      : undefined;
  const { header } = before ?? (await prover.block(height));
  const hash = before ? header.nextValidatorsHash : header.validatorsHash;
  return header.chainId === chainId && equalBytes(hash, validators.hash);
}

async function proved(prover: Prover, answer: Answer): Promise<object> {
  const { fork } = examined(answer, (result) => fromJson(answerSchema, result, "result"));
  if (!fork) return { fork: null };
  examined(answer, () => verifyFork(fork));
  const isChains = await isChainsCommittee(prover, fork);
  examined(answer, () => check(isChains, "its chain id or validators are not the chain's"));
  return { fork: forkToJson(fork) };
}

/** A fork is proved. That there is none is the primary's word. */
export function forkRoutes(prover: Prover): Routes {
  return {
    fork: route({
      weight: "heavy",
      handle: async () => proved(prover, await prover.ask("fork", {})),
    }),
    broadcast_commit: route({
      params: { commit: param.required(param.objectText) },
      weight: "heavy",
      handle: async ({ commit }) =>
        proved(prover, await prover.ask("broadcast_commit", { commit: JSON.parse(commit) })),
    }),
  };
}
