import { broadcast, timer } from "@quorate/protocols/kit";
import { RELIABLE_LINKS } from "../../src/assumptions.ts";

/**
 * A protocol whose figures can be worked out on paper. After `startMs`, node 0 sends a payload to
 * all every 200 ms, and each node outputs them in order. It needs reliable links.
 */
export function metronome({ startMs = 0 } = {}) {
  return {
    about: "one node dictates",
    finality: "immediate",
    assumptions: [RELIABLE_LINKS],
    lies: {},
    allowanceMs: ({ heights }) => startMs + 200 * (heights + 2),
    create(seat) {
      const early = new Map();
      let [sent, length] = [0, 0];
      return {
        get buffered() {
          return early.size;
        },
        handle(input, nowMs) {
          if (input.kind === "start") return seat.index === 0 ? [timer(startMs, "beat")] : [];
          if (input.kind === "timer") {
            return [broadcast({ at: sent++, payload: seat.payload() }), timer(nowMs + 200, "beat")];
          }
          early.set(input.message.at, input.message.payload);
          const effects = [];
          for (; early.has(length); early.delete(length++)) {
            const payload = early.get(length);
            effects.push({ kind: "output", keep: length, entries: [{ id: payload, payload }] });
          }
          return effects;
        },
      };
    },
  };
}
