import type { Seat } from "@quorate/protocols/kit";
import { txKey } from "@quorate/types";
import type { Committee } from "./committee.ts";
import { decodePayload, encodePayload, fitting } from "./payload.ts";
import type { Pool } from "./pool.ts";
import type { BakerStore } from "./store.ts";

/** Far more than the clocks may differ by. It keeps a proposer from moving the chain's time on. */
const TIME_TOLERANCE_MS = 10_000;

export interface SeatParts {
  readonly committee: Committee;
  readonly pool: Pick<Pool, "pending">;
  readonly store: Pick<BakerStore, "levelOf">;
  nowMs(): number;
}

export function seatOf({ committee, pool, store, nowMs }: SeatParts): Seat {
  const { index, keys } = committee;
  return {
    index,
    size: keys.length,
    sign: (text) => committee.sign("consensus", text),
    verify: (signer, text, signature) => committee.verify("consensus", signer, text, signature),
    payload: () => encodePayload({ timeMs: nowMs(), author: index, txs: fitting(pool.pending()) }),
    isValid(text) {
      const payload = decodePayload(text);
      if (!payload || payload.author >= keys.length) return false;
      const { timeMs, txs } = payload;
      return (
        timeMs <= nowMs() + TIME_TOLERANCE_MS &&
        new Set(txs.map((tx) => txKey(tx))).size === txs.length &&
        txs.every((tx) => store.levelOf(tx) === undefined)
      );
    },
  };
}
