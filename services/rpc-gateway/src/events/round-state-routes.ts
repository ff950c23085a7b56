import type { RoundStateReply } from "@quorate/proto/chain";
import { JsonText, type Route, type Routes, route } from "@quorate/rpc";
import type { Clock } from "@quorate/runtime";
import { type Chain, fromReplica, QUICK } from "../upstream.ts";
import { consensusStateJson, dumpJson } from "./round-state-json.ts";

/** An answer serves all who ask within this time, so callers cannot keep the replica busy. */
const REUSE_MS = 50;

function reused(
  clock: Clock,
  read: () => Promise<RoundStateReply>,
  show: (state: RoundStateReply) => object,
): Route {
  let answer: Promise<JsonText> | undefined;
  function forget(): void {
    answer = undefined;
  }
  return route({
    weight: "heavy",
    handle() {
      answer ??= fromReplica(read())
        .then((state) => new JsonText(JSON.stringify(show(state))))
        .finally(() => clock.after(REUSE_MS, forget));
      return answer;
    },
  });
}

export function roundStateRoutes(chain: Chain, clock: Clock): Routes {
  return {
    consensus_state: reused(
      clock,
      () => chain.roundState({ inFull: false }, QUICK),
      consensusStateJson,
    ),
    dump_consensus_state: reused(clock, () => chain.roundState({ inFull: true }), dumpJson),
  };
}
