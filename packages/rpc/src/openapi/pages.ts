import type { Pages } from "../pages.ts";
import type { Route, Routes } from "../route.ts";
import { SCRIPT, STYLES } from "./assets.ts";
import { openApiDocument, type Summaries } from "./document.ts";

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function section(name: string, { params = {} }: Route, summary = ""): string {
  const fields = Object.entries(params).map(
    ([key, { required, url }]) =>
      `<label><code>${key}</code><input name="${key}" spellcheck="false" autocapitalize="off"` +
      `${required ? " required" : ""}><small>${required ? "required: " : ""}` +
      `${escapeHtml(url.expected)}</small></label>`,
  );
  return `<details id="${name}"><summary><code>/${name}</code> <span>${escapeHtml(summary)}</span></summary>
<form action="${name}">${fields.join("")}<button>Send</button></form>
<p role="status"></p><pre tabindex="0" hidden></pre></details>`;
}

/** Addresses are relative, so that a proxy may serve the gateway under a prefix. */
function tryPage(routes: Routes, summaries: Summaries): string {
  const sections = Object.entries(routes)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, route]) => section(name, route, summaries[name]));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Quorate RPC</title>
<link rel="stylesheet" href="openapi/page.css">
<script type="module" src="openapi/page.js"></script>
<main>
<h1>Quorate RPC</h1>
<p>Each form calls this node, so what you broadcast is really sent. Put text in "double quotes".
Subscriptions are at <code>/websocket</code> only. Tools can read <a href="openapi.json">the OpenAPI document</a>.</p>
${sections.join("\n")}
</main>
</html>
`;
}

/** The document at `/openapi.json`, and at `/openapi` a page to try the routes from. */
export function openApiPages(routes: Routes, summaries: Summaries): Pages {
  const document = JSON.stringify(openApiDocument(routes, summaries));
  return new Map([
    ["/openapi", { type: "text/html; charset=utf-8", body: tryPage(routes, summaries) }],
    ["/openapi.json", { type: "application/json", body: document }],
    ["/openapi/page.js", { type: "text/javascript; charset=utf-8", body: SCRIPT }],
    ["/openapi/page.css", { type: "text/css; charset=utf-8", body: STYLES }],
  ]);
}
