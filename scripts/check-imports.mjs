// Checks the import rules: packages never import services, only `cli` imports another service,
// there are no cycles, and a relative import stays inside its package. Type imports count too.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { parse } from "@babel/parser";

const root = resolve(process.argv[2] ?? join(import.meta.dirname, ".."));
const COMPOSER = "services/cli";

function namesIn(folder, options) {
  return existsSync(folder) ? readdirSync(folder, options).sort() : [];
}

function readMembers() {
  return ["packages", "services"]
    .flatMap((kind) => namesIn(join(root, kind)).map((name) => ({ kind, id: `${kind}/${name}` })))
    .map((member) => ({ ...member, folder: join(root, member.id) }))
    .filter(({ folder }) => existsSync(join(folder, "package.json")))
    .map((member) => ({
      ...member,
      manifest: JSON.parse(readFileSync(join(member.folder, "package.json"), "utf8")),
    }));
}

function codeFilesIn(folder) {
  return namesIn(folder, { recursive: true })
    .filter((name) => /\.[cm]?[jt]sx?$/.test(name))
    .map((name) => join(folder, name));
}

function* specifiersIn(node) {
  if (typeof node !== "object" || node === null) return;
  // Imports, re-exports and `import()` have a `source`; the type `import("x").T` has an argument.
  const source = node.type === "TSImportType" ? node.argument : node.source;
  if (source?.type === "StringLiteral") yield source.value;
  if (source?.quasis?.length === 1) yield source.quasis[0].value.cooked;
  for (const child of Object.values(node)) yield* specifiersIn(child);
}

function importsOf(file) {
  const plugins = [["typescript", { dts: file.endsWith(".d.ts") }]];
  if (file.endsWith("x")) plugins.push("jsx");
  const options = { sourceType: "module", plugins, createImportExpressions: true };
  try {
    return new Set(specifiersIn(parse(readFileSync(file, "utf8"), options).program));
  } catch (error) {
    console.error(`${relative(root, file)}: ${error.message}`);
    process.exit(1);
  }
}

/** Every file that an entry of `imports` or `exports` may lead to, under any condition. */
function filesOfEntry(member, entry) {
  if (typeof entry === "string") return [join(member.folder, entry)];
  return Object.values(entry ?? {}).flatMap((each) => filesOfEntry(member, each));
}

/** The workspace member that a specifier names, if any, and the files that it may mean. */
function resolveImport(specifier, file, member, members) {
  if (/^[./]/.test(specifier))
    return { target: member, files: [resolve(dirname(file), specifier)] };
  if (specifier.startsWith("#")) {
    return { target: member, files: filesOfEntry(member, member.manifest.imports?.[specifier]) };
  }
  const target = members.find(({ manifest }) => `${specifier}/`.startsWith(`${manifest.name}/`));
  if (target !== member) return { target, files: [] };
  const subpath = `.${specifier.slice(member.manifest.name.length)}`;
  return { target, files: filesOfEntry(member, member.manifest.exports?.[subpath]) };
}

function brokenRule(member, { target, files }) {
  if (files.some((file) => !file.startsWith(member.folder + sep))) {
    return "a relative import must stay inside its package";
  }
  if (target?.kind !== "services" || target === member) return undefined;
  if (member.kind === "packages") return "a package must not import a service";
  return member.id === COMPOSER ? undefined : "only cli may import another service";
}

function link(graph, from, to) {
  graph.set(from, (graph.get(from) ?? new Set()).add(to));
}

function cyclesIn(graph) {
  const cycles = [];
  const finished = new Set();
  function visit(node, path) {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(" -> "));
    if (path.includes(node) || finished.has(node)) return;
    for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
    finished.add(node);
  }
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

const members = readMembers();
const faults = [];
const memberGraph = new Map();
const fileGraph = new Map();
let fileCount = 0;

for (const member of members) {
  const sources = codeFilesIn(join(member.folder, "src"));
  for (const file of [...sources, ...codeFilesIn(join(member.folder, "test"))]) {
    fileCount++;
    for (const specifier of importsOf(file)) {
      const imported = resolveImport(specifier, file, member, members);
      const rule = brokenRule(member, imported);
      if (rule) faults.push(`${relative(root, file)} imports "${specifier}": ${rule}`);
      // Tests close no cycle: those of a package may use the test kit that is built on it.
      if (!sources.includes(file)) continue;
      const { target, files } = imported;
      if (target && target !== member) link(memberGraph, member.id, target.id);
      for (const each of files) link(fileGraph, relative(root, file), relative(root, each));
    }
  }
}

faults.push(...cyclesIn(memberGraph).map((cycle) => `cycle between packages: ${cycle}`));
faults.push(...cyclesIn(fileGraph).map((cycle) => `cycle between files: ${cycle}`));
if (fileCount === 0) faults.push(`found no source files under ${root}`);

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log(`The imports of ${fileCount} files follow the rules.`);
