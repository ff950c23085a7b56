import { parse } from "@babel/parser";
import { factsOf } from "./record.mjs";

/** Comments and layout are no part of a type. */
function plainText(source, comments, start, end) {
  let text = "";
  let at = start;
  for (const comment of comments.filter((each) => each.start >= start && each.end <= end)) {
    text += source.slice(at, comment.start);
    at = comment.end;
  }
  return (text + source.slice(at, end))
    .replace(/\s+/g, " ")
    .replace(/([([<]) /g, "$1")
    .replace(/,? ([)\]>])/g, "$1")
    .replace(/[;,] }/g, " }")
    .replace(/([:=]) \| /g, "$1 ")
    .replace(/;$/, "")
    .trim();
}

/** Types that are not exported count too, since those that are rest on them. */
export function declarationFacts(entry, source) {
  const options = { sourceType: "module", plugins: [["typescript", { dts: true }]] };
  const { program, comments } = parse(source, options);
  const text = (start, end) => plainText(source, comments, start, end);
  // Without `export {}`, a declaration file exports all that it declares.
  const hidesTheRest = program.body.some((each) => each.specifiers && !each.declaration);
  return program.body.flatMap((statement) => {
    const node = statement.specifiers ? statement.declaration : statement;
    if (!node) return [];
    const subject = `${entry} ${(node.id ?? node.declarations[0].id).name}`;
    const exported = node !== statement || !hidesTheRest ? "yes" : undefined;
    if (node.type !== "TSInterfaceDeclaration") {
      return factsOf(subject, { exported, is: text(node.start, node.end) });
    }
    const members = node.body.body;
    const nameOf = ({ key, type }) => key?.name ?? key?.value ?? type;
    return factsOf(subject, {
      exported,
      is: text(node.start, node.body.start),
      has: members.map(({ start, end }) => text(start, end)),
      requires: members.filter(({ optional }) => !optional).map(nameOf),
    });
  });
}

/** What an import gives at run time, whatever the declarations say. */
export function valueFacts(entry, module) {
  return Object.entries(module).flatMap(([name, value]) =>
    factsOf(`${entry} ${name}`, { "at run time": typeof value }),
  );
}

export function manifestFacts({ name, bin, exports, engines }) {
  const conditionsOf = (target) => (typeof target === "string" ? [] : Object.keys(target));
  return [
    ...factsOf("package.json", { name, executable: Object.keys(bin), node: engines.node }),
    ...Object.entries(exports).flatMap(([path, target]) =>
      factsOf(`${name}${path.slice(1)}`, { condition: conditionsOf(target) }),
    ),
  ];
}
