import { fromHex } from "@quorate/crypto";
import { forkFromProto, forkToJson } from "@quorate/forks";
import type { ForkReply } from "@quorate/proto/chain";
import type { JustificationQuestion } from "@quorate/proto/fork";
import { param, type Routes, RpcError, route } from "@quorate/rpc";
import {
  type BlockId,
  commitFromProto,
  commitSchema,
  commitToJson,
  commitToProto,
} from "@quorate/types";
import type { ReplicaWatch } from "../replica-watch.ts";
import { type Chain, fromReplica, QUICK } from "../upstream.ts";
import { readObject } from "./read-object.ts";

const MAX_ROUND = 2 ** 31 - 1;
const MAX_PARTS = 2 ** 32 - 1;
const BLOCK_ID = /^([0-9a-f]{64}):([1-9]\d{0,9}):([0-9a-f]{64})$/i;

function invalid(why: string): RpcError {
  return new RpcError(why, "invalid-params");
}

function readBlockId(text: string): BlockId {
  const [, hash, total, partsHash] = BLOCK_ID.exec(text) ?? [];
  if (!hash || !partsHash || Number(total) > MAX_PARTS) {
    throw invalid("block_id must be HASH:PARTS:PARTS_HASH, with 64 hex digits in each hash");
  }
  return { hash: fromHex(hash), parts: { total: Number(total), hash: fromHex(partsHash) } };
}

function readQuestion(height: number, blockId: string, fromRound: number): JustificationQuestion {
  if (height < 1) throw invalid(`height must be greater than 0, but got ${height}`);
  if (fromRound < 0 || fromRound > MAX_ROUND) {
    throw invalid(`from_round must be from 0 to ${MAX_ROUND}, but got ${fromRound}`);
  }
  return { height, blockId: readBlockId(blockId), fromRound };
}

export function forkRoutes(chain: Chain, watch: ReplicaWatch): Routes {
  async function answer(call: Promise<ForkReply>): Promise<object> {
    const reply = await fromReplica(call);
    if (!reply.fork) return { fork: null };
    const fork = forkFromProto(reply.fork);
    watch.hearOfFork(fork.height);
    return { fork: forkToJson(fork) };
  }
  return {
    fork: route({ handle: () => answer(chain.fork({}, QUICK)) }),
    broadcast_commit: route({
      params: { commit: param.required(param.objectText) },
      // Each costs a replica a signature check for every validator.
      weight: "heavy",
      handle: ({ commit }) =>
        answer(chain.showCommit(commitToProto(readObject(commitSchema, commit, "commit")))),
    }),
    justifications: route({
      params: {
        height: param.required(param.integer),
        block_id: param.required(param.text),
        from_round: param.integer,
      },
      async handle({ height, block_id, from_round = 0 }) {
        const question = readQuestion(height, block_id, from_round);
        const { polkas } = await fromReplica(chain.justifications(question));
        return { justifications: polkas.map((polka) => commitToJson(commitFromProto(polka))) };
      },
    }),
  };
}
