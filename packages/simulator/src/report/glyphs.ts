import { NIL } from "../check/ballots.ts";
import type { Moment } from "../trace.ts";
import { type Markup, markup } from "./markup.ts";

/** Each is dark enough for a white letter. Red is kept for crashes and violations. */
export const BLOCK_COLOURS = [
  "#1f66c1",
  "#b85c00",
  "#14804a",
  "#8b3fc2",
  "#087b8a",
  "#b8307f",
  "#6b6b00",
];

export interface Look {
  readonly className: string;
  readonly letter: string;
}

export const NIL_LOOK: Look = { className: "nil", letter: "" };

/** Letters the blocks of each height in the order seen, so that colour is never the only sign. */
export class Looks {
  readonly #blocksByHeight = new Map<number, string[]>();

  constructor(moments: readonly Moment[]) {
    for (const { height = 0, value } of moments) {
      if (value === undefined || value === NIL) continue;
      const blocks = this.#blocksByHeight.get(height) ?? [];
      if (!blocks.includes(value)) this.#blocksByHeight.set(height, [...blocks, value]);
    }
  }

  of({ height = 0, value = NIL }: Moment): Look {
    const index = this.#blocksByHeight.get(height)?.indexOf(value) ?? -1;
    if (index < 0) return NIL_LOOK;
    // A stride of three leaves a height two more colours before it meets the next one's.
    const colour = (3 * (height - 1) + index) % BLOCK_COLOURS.length;
    return { className: `block${colour}`, letter: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[index] ?? "+" };
  }
}

/** Drawn around the origin. */
const SHAPES: Readonly<Record<Moment["kind"], Markup>> = {
  proposal: markup`<path d="M0-9.5 9 0 0 9.5-9 0z"/>`,
  prevote: markup`<circle r="7"/>`,
  precommit: markup`<path d="M-7-7h14v14h-14z"/>`,
  decision: markup`<path class="decision" d="M0-13 8-7v18h-16v-18z"/>`,
  round: markup`<path class="round" d="M0-22v34"/>`,
  crash: markup`<path class="crash" d="M-6-6 6 6M6-6-6 6"/>`,
  start: markup`<path class="start" d="M-4-6 6 0-4 6z"/>`,
};

export function glyph(kind: Moment["kind"], { className, letter }: Look): Markup {
  return markup`<g class="${className}">${SHAPES[kind]}${
    letter !== "" && markup`<text class="letter" y="3.5">${letter}</text>`
  }</g>`;
}
