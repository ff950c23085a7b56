import type { Run } from "../simulate.ts";
import { namedValidators } from "./blame.ts";
import { documentOf } from "./document.ts";
import { glyph, type Look, NIL_LOOK } from "./glyphs.ts";
import { type Markup, markup } from "./markup.ts";
import { planSection } from "./plan-section.ts";
import { STYLE } from "./style.ts";
import { isPlannedFork } from "./tally.ts";
import { timelineOf } from "./timeline.ts";
import { counted, formatMs } from "./words.ts";

const BLOCK: Look = { className: "block0", letter: "A" };
const BAND = markup`x="-11" y="-12" width="22" height="24"`;

const LEGEND: readonly (readonly [string, Markup])[] = [
  ["new round", glyph("round", NIL_LOOK)],
  ["proposal", glyph("proposal", BLOCK)],
  ["prevote", glyph("prevote", BLOCK)],
  ["precommit", glyph("precommit", BLOCK)],
  ["for nil", glyph("prevote", NIL_LOOK)],
  ["lock", markup`<rect class="block0" x="-11" y="-2" width="22" height="4"/>`],
  ["decision", glyph("decision", BLOCK)],
  ["crash", glyph("crash", NIL_LOOK)],
  ["down", markup`<rect class="down" ${BAND}/>`],
  ["start", glyph("start", NIL_LOOK)],
  ["long wait", markup`<g class="wait"><rect ${BAND}/></g>`],
  ["stable", markup`<g class="flag stable"><path d="M0-12v24"/></g>`],
  ["violation", markup`<g class="flag violation"><path d="M0-12v24"/></g>`],
];

function outcomeOf(run: Run): Markup {
  const { breach, plan, findings } = run;
  if (breach) {
    const when = `at ${formatMs(breach.atMs)}${isPlannedFork(run) ? ", as planned" : ""}`;
    return markup`<p class="outcome broken"><b>Violated ${breach.property} ${when}:</b>
${breach.detail}. <a href="#violation">Show it</a></p>`;
  }
  if (findings) {
    return markup`<p class="outcome"><b>Forked as planned, and every correct node halted.</b>
Proven: ${namedValidators(findings.proven)}. Unjustified: ${namedValidators(findings.unjustified)}.</p>`;
  }
  return plan.expectsFork
    ? markup`<p class="outcome broken"><b>This run should have forked, and did not.</b></p>`
    : markup`<p class="outcome"><b>No violation.</b></p>`;
}

function courseOf({ heights, endedAtMs, stableAtMs }: Run): string {
  const stability =
    stableAtMs === undefined
      ? "It ended before the network was stable."
      : `The network was stable from ${formatMs(Math.round(stableAtMs))}.`;
  const length = formatMs(Math.round(endedAtMs));
  return `The run decided ${counted(heights, "height")} in ${length} of simulated time. ${stability}`;
}

export function pageOf(
  run: Run,
  { scenario, replay }: { scenario: string; replay: string },
): string {
  const title = `Simulated run: ${scenario}, seed ${run.plan.seed}`;
  const legend = LEGEND.map(
    ([name, sample]) => markup`<li><svg viewBox="-11 -15 22 28">${sample}</svg>${name}</li>`,
  );
  const body = markup`${outcomeOf(run)}
<p>${courseOf(run)}</p>
<p>Replay: <code>${replay}</code></p>
<h2>Plan</h2>
${planSection(run.plan)}
<h2>Timeline</h2>
<p>Time is simulated, and not to scale: events keep their order, bursts are spread out and waits are
shortened. “h2 r1” is height 2, round 1. Within a height, each block has its own letter and colour.
A faulty node's lane shows what its replica signed, before its lies changed what was sent. Point at
anything for details.</p>
<ul class="legend">${legend}</ul>
<div class="strips">${timelineOf(run)}</div>`;
  return documentOf(title, STYLE, body);
}
