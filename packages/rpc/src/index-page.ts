import type { Pages } from "./pages.ts";
import type { Routes } from "./route.ts";

/** The links are relative, so the page holds nothing that a client sent. */
export function indexPage(routes: Routes, pages: Pages): string {
  const items = Object.keys(routes)
    .sort()
    .map((name) => {
      const query = Object.keys(routes[name]?.params ?? {}).map((param) => `${param}=_`);
      const link = query.length === 0 ? name : `${name}?${query.join("&amp;")}`;
      return `<li><a href="./${link}">/${link}</a></li>`;
    });
  const links = [...pages]
    .filter(([path, { type }]) => type.startsWith("text/html") && !path.endsWith("/"))
    .map(([path]) => `<p><a href=".${path}">${path}</a></p>`);
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>Quorate RPC</title>',
    "<h1>Available endpoints</h1>",
    ...links,
    `<ul>\n${items.join("\n")}\n</ul></html>\n`,
  ].join("\n");
}
