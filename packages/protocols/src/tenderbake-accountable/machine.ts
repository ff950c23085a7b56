import type { Seat } from "../kit/index.ts";
import {
  createTenderbake,
  memoryStore,
  type Options,
  type Tenderbake,
} from "../tenderbake/index.ts";
import { parse } from "../tenderbake/parse.ts";
import type { Decision, Scheme, Verdict } from "./scheme.ts";

export interface Accountable extends Tenderbake {
  readonly scheme: Scheme;
  /** Undefined for a level that is not decided. */
  decisionAt(level: number): Decision | undefined;
  /** Runs the detector on its own decision of this level and another, which it does not trust. */
  examine(level: number, theirs: unknown): Verdict;
}

/** Tenderbake's rules are untouched. The scheme signs and checks votes, and adds to messages. */
export function createAccountable(seat: Seat, options: Options, scheme: Scheme): Accountable {
  const { chain = memoryStore() } = options;
  const inner = createTenderbake(seat, { ...options, chain, notary: scheme });

  function decisionAt(level: number): Decision | undefined {
    const block = chain.get(level);
    const previous = chain.get(level - 1)?.certificate.subject ?? null;
    return block && scheme.decision(block.certificate, previous);
  }

  return {
    scheme,
    decisionAt,
    bakersAt: inner.bakersAt,
    handle(input, nowMs) {
      if (input.kind === "message" && parse(input.message)) scheme.consider(input.message);
      const effects = inner.handle(input, nowMs);
      scheme.consider(undefined);
      return effects.map((it) =>
        it.kind === "send" ? { ...it, message: scheme.justify(it.message) } : it,
      );
    },
    examine(level, theirs) {
      const ours = decisionAt(level);
      if (!ours) return { kind: "refused", why: `level ${level} is not decided here` };
      return scheme.detect(ours, theirs, inner.bakersAt(level));
    },
    get buffered() {
      return inner.buffered;
    },
    get status() {
      return inner.status;
    },
  };
}
