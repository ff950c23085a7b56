import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { defaultConfig } from "../../packages/runtime/src/config/defaults.ts";

const DOCS = join(import.meta.dirname, "../../docs");
const page = readFileSync(join(DOCS, "limits.md"), "utf8");

/** Such as `[4 MiB](../FILE.ts "NAME")`. */
const FIGURE = /\[([\d,]+) ?(\w*)\]\((\S+\.ts) "([\w.]+)"\)/g;
const UNITS = { "": 1, bytes: 1, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, MB: 1e6, ms: 1, s: 1e3 };

/** Reads the source, since most limits are private to their files. */
function constantIn(file, name) {
  const source = readFileSync(file, "utf8");
  const [, expression] = new RegExp(`const ${name}\\b[^=]*= ([^;]+);`).exec(source) ?? [];
  if (!expression) return undefined;
  const scope = { withFieldLimit: (_codec, fields) => fields };
  for (const [used] of expression.matchAll(/\b[A-Z]\w+/g)) {
    scope[used] = constantIn(file, used) ?? listedConstant(used, file);
  }
  return runInNewContext(`(${expression})`, scope);
}

/** An imported constant, from the file that exports it. */
function listedConstant(name, importer) {
  const listed = [...page.matchAll(FIGURE)].map(([, , , path]) => join(DOCS, path));
  const neighbours = [...readFileSync(importer, "utf8").matchAll(/from "(\..*)"/g)];
  const file = [...neighbours.map(([, path]) => join(importer, "..", path)), ...listed].find(
    (candidate) => readFileSync(candidate, "utf8").includes(`export const ${name} `),
  );
  return file && constantIn(file, name);
}

function valueOfFigure(path, name) {
  const [first, ...keys] = name.split(".");
  const isDefault = path.endsWith("config/defaults.ts");
  const root = isDefault ? defaultConfig("/home")[first] : constantIn(join(DOCS, path), first);
  return keys.reduce((value, key) => value?.[key], root);
}

test("each figure in the table of limits is the code's", () => {
  const figures = [...page.matchAll(FIGURE)];
  expect(figures.length).toBeGreaterThan(100);
  for (const [link, digits, unit, path, name] of figures) {
    const stated = Number(digits.replaceAll(",", "")) * UNITS[unit];
    expect.soft(valueOfFigure(path, name), link).toBe(stated);
  }
});

test("the table states no limit without its constant", () => {
  const [table] = /^\| Input \|.*?\n\n/ms.exec(page);
  const limits = table.split("\n").map((row) => row.split("|")[2] ?? "");
  expect(limits.filter((limit) => /\b\d/.test(limit.replace(FIGURE, "")))).toEqual([]);
});
