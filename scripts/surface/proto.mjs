import { execFileSync } from "node:child_process";
import { factsOf } from "./record.mjs";

const plain = (name) => name.replace(/^\./, "");

function enumFacts(scope, { name, value }) {
  return factsOf(
    `enum ${scope}.${name}`,
    Object.fromEntries(value.map((each) => [each.number ?? 0, each.name])),
  );
}

function messageFacts(scope, { name, field = [], nestedType = [], enumType = [], oneofDecl }) {
  const full = `${scope}.${name}`;
  const fields = field.map((each) => {
    const type = each.typeName ? plain(each.typeName) : each.type.slice(5).toLowerCase();
    const label = each.label === "LABEL_REPEATED" ? "repeated " : "";
    const group = each.oneofIndex === undefined ? "" : ` in ${oneofDecl[each.oneofIndex].name}`;
    return [each.number, `${label}${type} ${each.name}${group}`];
  });
  return [
    ...factsOf(`message ${full}`, Object.fromEntries(fields)),
    ...nestedType.flatMap((each) => messageFacts(full, each)),
    ...enumType.flatMap((each) => enumFacts(full, each)),
  ];
}

function serviceFacts(scope, { name, method = [] }) {
  const side = (type, isStream) => `${isStream ? "stream " : ""}${plain(type)}`;
  const calls = method.map((each) => [
    each.name,
    `${side(each.inputType, each.clientStreaming)} -> ${side(each.outputType, each.serverStreaming)}`,
  ]);
  return factsOf(`service ${scope}.${name}`, Object.fromEntries(calls));
}

/** The `.proto` files of a folder, as `buf` compiles them. */
export function protoFacts(buf, folder) {
  const flags = ["--exclude-source-info", "--exclude-imports", "--output", "-#format=json"];
  const { file } = JSON.parse(execFileSync(buf, ["build", folder, ...flags], { encoding: "utf8" }));
  return file.flatMap(({ package: scope, messageType = [], enumType = [], service = [] }) => [
    ...messageType.flatMap((each) => messageFacts(scope, each)),
    ...enumType.flatMap((each) => enumFacts(scope, each)),
    ...service.flatMap((each) => serviceFacts(scope, each)),
  ]);
}
