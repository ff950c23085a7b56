import { NIL } from "../check/ballots.ts";
import { isCorrect, type NodePlan } from "../plan.ts";
import type { Run } from "../simulate.ts";
import type { Moment } from "../trace.ts";
import { glyph, Looks } from "./glyphs.ts";
import {
  layOutTimeline,
  MARK_PITCH,
  type Mark,
  type Point,
  STRIP_WIDTH,
  stripOf,
} from "./layout.ts";
import { type Markup, markup } from "./markup.ts";
import { downtimesOf, locksOf, roundsOf, type Span } from "./spans.ts";
import { formatMs } from "./words.ts";

const NAMES_WIDTH = 104;
/** Room for a label that starts at a strip's last pixel. */
const RIGHT_MARGIN = 52;
const AXIS_HEIGHT = 38;
/** A row for the lengths of waits, and one for the last flag's label. */
const FOOTER_HEIGHT = 32;
const LANE_HEIGHT = 46;
/** From a lane's top to the middle of its marks. */
const MARK_Y = 25;
const TICK_PITCH = 76;

function timeOf({ atMs }: Pick<Point, "atMs">): string {
  return formatMs(Math.round(atMs));
}

function roundOf({ height, round }: Moment): string {
  return `h${height} r${round}`;
}

function describe({ kind, height, round, value }: Moment): string {
  const block = value === NIL ? NIL : `block ${value}`;
  const where = `height ${height}, round ${round}`;
  const actions: Record<Moment["kind"], string> = {
    proposal: `proposed ${block} at ${where}`,
    prevote: `prevoted ${block} at ${where}`,
    precommit: `precommitted ${block} at ${where}`,
    decision: `decided ${block} at height ${height}`,
    round: `entered ${where}`,
    crash: "crashed",
    start: "started",
  };
  return actions[kind];
}

function laneTop(place: number): number {
  return AXIS_HEIGHT + place * LANE_HEIGHT;
}

/** Draws along the unwrapped timeline, into whichever strips a thing falls. Later is on top. */
class Timeline {
  readonly #strips: Markup[][];
  readonly #looks: Looks;
  readonly #bottom: number;

  constructor(private readonly run: Run) {
    const { marks, waits, stable, end } = layOutTimeline(run);
    this.#looks = new Looks(marks);
    this.#bottom = laneTop(run.plan.nodes.length);
    this.#strips = Array.from({ length: stripOf(end.x) + 1 }, () => []);
    this.#drawLanes(end);
    for (const { from, to } of waits) this.#drawWait(from, to);
    this.#drawTicks(marks, stable ? [stable, end] : [end]);
    for (const span of downtimesOf(marks, end))
      this.#drawSpan(span, "down", 1, LANE_HEIGHT - 2, "was down");
    for (const span of locksOf(marks, end)) this.#drawLock(span);
    for (const span of roundsOf(marks, end)) this.#carryRound(span);
    for (const mark of marks) this.#drawMark(mark);
    if (stable) this.#drawFlag(stable, "stable", "network stable");
    if (run.breach)
      this.#drawFlag(end, "violation", `${run.breach.property} violated`, run.breach.detail);
    else this.#drawFlag(end, "end", "end");
  }

  render(): Markup {
    const box = `${-NAMES_WIDTH} 0 ${NAMES_WIDTH + STRIP_WIDTH + RIGHT_MARGIN} ${this.#bottom + FOOTER_HEIGHT}`;
    return markup`${this.#strips.map((parts) => markup`<svg class="strip" viewBox="${box}">${parts}</svg>\n`)}`;
  }

  #at(x: number, draw: (x: number) => Markup): void {
    this.#strips[stripOf(x)]?.push(draw(x % STRIP_WIDTH));
  }

  #across(fromX: number, toX: number, draw: (x: number, width: number) => Markup): void {
    for (let x = fromX; x < toX; x = (stripOf(x) + 1) * STRIP_WIDTH) {
      this.#at(x, (left) => draw(left, Math.min(toX - x, STRIP_WIDTH - left)));
    }
  }

  #nameOf({ place }: Moment): string {
    return (this.run.plan.nodes[place] as NodePlan).name;
  }

  #drawLanes(end: Point): void {
    this.#across(0, end.x + 1, (_, width) => {
      const lanes = this.run.plan.nodes.map((node, place) => {
        const role = !isCorrect(node) ? "faulty" : node.validator === undefined ? "sentry" : "";
        return markup`<g class="lane ${role}" transform="translate(${-NAMES_WIDTH} ${laneTop(place)})">
<rect width="${NAMES_WIDTH + width}" height="${LANE_HEIGHT}"/>
<rect class="head" width="${NAMES_WIDTH}" height="${LANE_HEIGHT}"/>
<text x="6" y="${MARK_Y + 4}"><tspan class="name">${node.name}</tspan> ${role}</text></g>`;
      });
      return markup`${lanes}<text x="${6 - NAMES_WIDTH}" y="${AXIS_HEIGHT - 7}">simulated time</text>`;
    });
  }

  #drawWait(from: Point, to: Point): void {
    const length = timeOf({ atMs: to.atMs - from.atMs });
    const air = MARK_PITCH / 2;
    const left = Math.max(from.x + air, stripOf(to.x) * STRIP_WIDTH);
    this.#across(
      left,
      to.x - air,
      (x, width) => markup`<g class="wait"><title>${length} without an event</title>
<rect x="${x}" y="${AXIS_HEIGHT}" width="${width}" height="${this.#bottom - AXIS_HEIGHT}"/>
<text x="${x + width / 2}" y="${this.#bottom + 13}">+${length}</text></g>`,
    );
  }

  /** A flag always has a tick, and no other tick's label crosses it. */
  #drawTicks(marks: readonly Mark[], flags: readonly Point[]): void {
    const isCrowded = (left: number, right: number): boolean =>
      stripOf(left) === stripOf(right) && left < right && right < left + TICK_PITCH;
    let lastX = -1;
    for (const point of [...marks, ...flags].sort((a, b) => a.x - b.x)) {
      const yields =
        point.x === lastX ||
        isCrowded(lastX, point.x) ||
        flags.some(({ x }) => isCrowded(point.x, x));
      if (yields && !flags.includes(point)) continue;
      lastX = point.x;
      this.#at(
        point.x,
        (x) => markup`<path class="tick" d="M${x} ${AXIS_HEIGHT - 16}v16"/>
<text x="${x + 3}" y="${AXIS_HEIGHT - 7}">${timeOf(point)}</text>`,
      );
    }
  }

  #drawSpan({ from, to }: Span, className: string, y: number, height: number, state: string): void {
    const title = `${this.#nameOf(from)} ${state} from ${timeOf(from)} to ${timeOf(to)}`;
    this.#across(
      from.x,
      to.x,
      (x, width) => markup`<rect class="${className}" x="${x}"
y="${laneTop(from.place) + y}" width="${width}" height="${height}"><title>${title}</title></rect>`,
    );
  }

  #drawLock(span: Span): void {
    const state = `was locked on block ${span.from.value} (${roundOf(span.from)})`;
    this.#drawSpan(span, `lock ${this.#looks.of(span.from).className}`, MARK_Y + 13, 4, state);
  }

  /** Repeats a round's label beside the lane's name, in each later strip that it lasts into. */
  #carryRound({ from, to }: Span): void {
    const label = markup`<text x="-6" y="${laneTop(from.place) + 11}" text-anchor="end">${roundOf(from)}</text>`;
    this.#across((stripOf(from.x) + 1) * STRIP_WIDTH, to.x, () => label);
  }

  #drawMark(mark: Mark): void {
    const label = mark.kind === "round" && markup`<text x="3" y="-14">${roundOf(mark)}</text>`;
    this.#at(
      mark.x,
      (x) => markup`<g transform="translate(${x} ${laneTop(mark.place) + MARK_Y})">
<title>${timeOf(mark)}: ${this.#nameOf(mark)} ${describe(mark)}</title>${glyph(mark.kind, this.#looks.of(mark))}${label}</g>`,
    );
  }

  #drawFlag(point: Point, id: string, label: string, detail = label): void {
    // The two flags may be close, so one is labelled above the lanes and the other below.
    const [top, bottom, labelY] =
      id === "stable"
        ? [2, this.#bottom, 13]
        : [AXIS_HEIGHT - 16, this.#bottom + FOOTER_HEIGHT, this.#bottom + FOOTER_HEIGHT - 4];
    this.#at(point.x, (x) => {
      const leansLeft = x > STRIP_WIDTH / 2;
      return markup`<g id="${id}" class="flag ${id}"><title>${timeOf(point)}: ${detail}</title>
<path d="M${x} ${top}V${bottom}"/>
<text x="${leansLeft ? x - 5 : x + 5}" y="${labelY}" text-anchor="${leansLeft ? "end" : "start"}">${label}</text></g>`;
    });
  }
}

export function timelineOf(run: Run): Markup {
  return new Timeline(run).render();
}
