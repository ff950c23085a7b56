import type { Seat } from "@quorate/protocols/kit";

/** A payload that begins so fails the application's check. */
export const INVALID = "invalid";

/** Ideal signatures, which cost nothing and which only their signer can make, and the payloads. */
export class Seats {
  readonly all: readonly Seat[];
  /** When each payload was made. */
  readonly madeAtMs = new Map<string, number>();

  constructor(size: number, nowMs: () => number) {
    let count = 0;
    const signed = Array.from({ length: size }, () => new Map<string, string>());
    this.all = signed.map((own, index) => ({
      index,
      size,
      sign(text) {
        if (!own.has(text)) own.set(text, `signature ${++count}`);
        return own.get(text) as string;
      },
      verify: (signer, text, signature) =>
        signature !== undefined && signed[signer]?.get(text) === signature,
      payload: () => {
        const payload = `${index}.${this.madeAtMs.size}`;
        this.madeAtMs.set(payload, nowMs());
        return payload;
      },
      isValid: (payload) => !payload.startsWith(INVALID),
    }));
  }
}
