import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { paragraphs } from "./format.ts";
import type { Output } from "./output.ts";

/** The page's text up to the line `<!-- NAME:start -->`, and from `<!-- NAME:end -->`. */
export function aroundBlock(page: string, name: string): [before: string, after: string] {
  const text = readFileSync(page, "utf8");
  const [opening, closing] = [`<!-- ${name}:start -->`, `<!-- ${name}:end -->`];
  const [start, end] = [text.indexOf(opening), text.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`${page} needs ${opening} and then ${closing}`);
  return [text.slice(0, start + opening.length), text.slice(end)];
}

export function writeFiles(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
}

/** Replaces the report's block in the page, and writes its plots beside the page. */
export function writeToPage(page: string, { name, markdown, plots }: Output): void {
  const [before, after] = aroundBlock(page, name);
  const images = Object.entries(plots).map(
    ([file, svg]) => `![${/<title>(.*?)<\/title>/.exec(svg)?.[1]}](${file})`,
  );
  writeFiles(dirname(page), plots);
  writeFileSync(page, `${before}\n\n${paragraphs(markdown.trimEnd(), ...images)}\n${after}`);
}
