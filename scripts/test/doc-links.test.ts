import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { tempDir } from "@quorate/testkit";
import Slugger from "github-slugger";
import { marked } from "marked";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");

function pagesIn(folder) {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(".md"));
  return names.map((name) => join(ROOT, folder, name));
}

function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

const anchors = new Map();

function anchorsOf(page) {
  const slugger = new Slugger();
  const textOf = (token) => token.tokens?.map(textOf).join("") ?? token.text;
  if (!anchors.has(page)) {
    const slugs = tokensOf(page, "heading").map((heading) => slugger.slug(textOf(heading)));
    anchors.set(page, slugs);
  }
  return anchors.get(page);
}

function brokenLinksOf(page) {
  const links = tokensOf(page, "link", "image").map(({ href }) => href);
  return links.filter((href) => {
    if (URL.canParse(href)) return false;
    const [path, anchor] = href.split("#");
    const target = path ? resolve(dirname(page), decodeURIComponent(path)) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
}

/** Source files and folders that a page names in backticks. */
function missingSourcesOf(page) {
  const spans = tokensOf(page, "codespan").map(({ text }) => text);
  const paths = spans.filter((text) =>
    /^(packages|services|scripts|examples)\/[\w./-]+$/.test(text),
  );
  return paths.filter((path) => !existsSync(join(ROOT, path)));
}

const pages = [...pagesIn("."), ...pagesIn("docs")];

test.each([
  ["every relative link and anchor leads somewhere", brokenLinksOf],
  ["every source file that the manual names exists", missingSourcesOf],
])("%s", (_name, faultsOf) => {
  const faults = pages.flatMap((page) =>
    faultsOf(page).map((fault) => `${relative(ROOT, page)}: ${fault}`),
  );
  expect(faults).toEqual([]);
});

test("the README links to every page", () => {
  const linked = tokensOf(join(ROOT, "README.md"), "link").map(({ href }) => href);
  const names = pages.map((page) => relative(ROOT, page)).filter((name) => name !== "README.md");
  expect(names.filter((name) => !linked.includes(name))).toEqual([]);
});

test("a missing file, picture, anchor or source is found, even in a table", () => {
  const folder = tempDir();
  writeFileSync(join(folder, "b.md"), "# The ledger's `keys`\n\n```sh\n# no heading\n```\n");
  const page = join(folder, "a.md");
  writeFileSync(
    page,
    `# Top

[fine](#top) [fine](b.md#the-ledgers-keys) [fine](https://example.com/#x) \`[code](no.md)\`
[bad](c.md) ![bad](c.png) [bad](#bottom) \`packages/consensus\` \`packages/none.ts\`

| Cell |
| --- |
| [bad](b.md#no-heading) |
`,
  );
  expect(brokenLinksOf(page)).toEqual(["c.md", "c.png", "#bottom", "b.md#no-heading"]);
  expect(missingSourcesOf(page)).toEqual(["packages/none.ts"]);
});
