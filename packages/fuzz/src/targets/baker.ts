// Four Tenderbake machines behind a baker's decoder. The last sends mutated copies of all that it
// hears, signed as its own. The others must not throw, and must agree.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { messageDecoder } from "@quorate/baker/wire";
import { utf8 } from "@quorate/crypto";
import { type Input, type Seat, sign } from "@quorate/protocols/kit";
import { createTenderbake, type Message } from "@quorate/protocols/tenderbake";
import { mutateJson } from "../mutate/json.ts";
import type { Target } from "../target.ts";

const BAKERS = [0, 1, 2, 3];
const LIAR = 3;
const DURATION_MS = 1500;
const OPTIONS = { genesisMs: 0, pullEveryMs: 300, phaseMs: (round: number) => 50 * round };

interface Event {
  readonly atMs: number;
  readonly to: number;
  readonly input: Input<Message>;
}

/** Real signatures would take most of the time, and no mutation can forge this one either. */
function signatureOf(signer: number, text: string): string {
  return createHash("sha512").update(`${signer} ${text}`).digest("hex").toUpperCase();
}

function seatAt(index: number): Seat {
  let payloads = 0;
  return {
    index,
    size: BAKERS.length,
    sign: (text) => signatureOf(index, text),
    verify: (signer, text, signature) => signature === signatureOf(signer, text),
    payload: () => `${index}/${payloads++}`,
    isValid: () => true,
  };
}

function signedByLiar(message: Message): Message {
  return "subject" in message ? { ...message, ...sign(seatAt(LIAR), message.subject) } : message;
}

export const bakerMessages: Target = {
  runsPerSecond: 10,
  prepare() {
    const decode = messageDecoder(BAKERS.length);
    return (random, tally) => {
      const machines = BAKERS.map((index) => createTenderbake(seatAt(index), OPTIONS));
      const events: Event[] = BAKERS.map((to) => ({ atMs: 0, to, input: { kind: "start" } }));
      const decided: string[] = [];
      const schedule = (event: Event): void => {
        events.splice(events.findLastIndex(({ atMs }) => atMs <= event.atMs) + 1, 0, event);
      };
      const post = (atMs: number, from: number, to: number, message: Message): void =>
        schedule({ atMs: atMs + random.below(40), to, input: { kind: "message", from, message } });

      for (let next = events.shift(); next && next.atMs < DURATION_MS; next = events.shift()) {
        const { atMs, to: self, input } = next;
        if (self === LIAR && input.kind === "message") {
          const lie = decode(utf8(mutateJson(random, JSON.stringify(input.message))));
          tally.count(lie !== undefined);
          if (lie) post(atMs, LIAR, random.below(LIAR), signedByLiar(lie));
        }
        for (const effect of machines[self]?.handle(input, atMs) ?? []) {
          if (effect.kind === "timer") {
            schedule({ atMs: effect.atMs, to: self, input: { kind: "timer", name: effect.name } });
          } else if (effect.kind === "send") {
            const targets = effect.to === "all" ? BAKERS : [effect.to];
            // Losses make bakers fall behind, and so send one another chains.
            for (const to of targets) if (!random.oneIn(20)) post(atMs, self, to, effect.message);
          } else if (effect.kind === "output" && self !== LIAR) {
            for (const [at, { id }] of effect.entries.entries()) {
              decided[effect.keep + at] ??= id;
              assert.equal(id, decided[effect.keep + at]);
            }
          }
        }
      }
    };
  },
};
