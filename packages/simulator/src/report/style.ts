import { BLOCK_COLOURS } from "./glyphs.ts";
import { Markup } from "./markup.ts";

export const STYLE: Markup = new Markup(`
body { max-width: 1236px; margin: 24px auto; padding: 0 16px; background: #fff; color: #1c2128;
  font: 14px/1.45 system-ui, sans-serif; }
h1 { font-size: 22px; margin: 0 0 10px; }
h2 { font-size: 16px; margin: 22px 0 6px; }
p { margin: 6px 0; overflow-wrap: anywhere; }
.outcome { padding: 8px 12px; border-left: 4px solid #14804a; background: #eef8f1; }
.outcome.broken { border-color: #cf222e; background: #fff0ef; }
.plan { display: flex; flex-wrap: wrap; gap: 12px 40px; align-items: start; }
.plan > * { flex: 1 1 440px; margin: 0; }
table { border-collapse: collapse; }
th, td { padding: 2px 14px 2px 0; border-bottom: 1px solid #e1e4e8; text-align: left; vertical-align: top; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 14px; }
dt { font-weight: bold; }
dd { margin: 0; }
.legend { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 0 14px; margin: 0;
  padding: 4px 0; background: #fff; border-bottom: 1px solid #e1e4e8; list-style: none; }
.legend svg { width: 22px; height: 28px; margin-right: 3px; vertical-align: middle; }
.strips { overflow-x: auto; }
.strip { display: block; min-width: 960px; break-inside: avoid; }
text { fill: #4b535d; font-size: 11px; }
.lane rect { fill: #fff; stroke: #d8dce1; }
.lane .head { fill: #f6f8fa; }
.lane.faulty .head { fill: #ffeab0; }
.name { fill: #1c2128; font-size: 14px; font-weight: bold; }
.tick { stroke: #8c959f; }
.wait rect { fill: #5b8fd0; opacity: 0.13; }
.wait text { fill: #2d5a96; text-anchor: middle; }
.letter { fill: #fff; font-size: 10px; font-weight: bold; text-anchor: middle; }
${BLOCK_COLOURS.map((colour, index) => `.block${index} { fill: ${colour}; }`).join("\n")}
.nil { fill: #fff; stroke: #57606a; stroke-width: 1.5; }
.decision { stroke: #000; stroke-width: 2; }
.round { stroke: #57606a; stroke-width: 1; }
.crash { stroke: #cf222e; stroke-width: 3; }
.start { fill: #57606a; stroke: none; }
.down { fill: #57606a; opacity: 0.3; }
.flag { color: #57606a; scroll-margin-top: 60px; }
.flag.stable { color: #14804a; stroke-dasharray: 5 3; }
.flag.violation { color: #cf222e; }
.flag path { stroke: currentColor; stroke-width: 2.5; }
.flag text { fill: currentColor; font-size: 12px; font-weight: bold; }
`);
