import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { parseAllDocuments } from "yaml";
import { quorate } from "../command.ts";
import { runTool } from "./tools.ts";

/** Runs `testnet` or `site` into a new folder, and gives what it reports. */
export async function generate(command, ...flags) {
  const out = join(tempDir(), "out");
  const { code, stdout, stderr } = await quorate(command, "--out", out, ...flags, "--json");
  if (code !== 0) throw new Error(stderr);
  return { ...JSON.parse(stdout), warnings: stderr };
}

export async function render(folder) {
  const text = await runTool("kustomize", ["build", folder]);
  return parseAllDocuments(text, { version: "1.1" }).map((document) => document.toJS());
}

export async function renderTestnet(validators, sentries, ...flags) {
  const size = ["--validators", validators, "--sentries", sentries];
  return render((await generate("testnet", "--target", "k8s", ...size, ...flags)).out);
}

export function ofKind(objects, ...kinds) {
  return objects.filter(({ kind }) => kinds.includes(kind));
}

export function named(objects, kind, name) {
  const found = ofKind(objects, kind).find(({ metadata }) => metadata.name === name);
  if (!found) throw new Error(`there is no ${kind} ${name}`);
  return found;
}

/** A ConfigMap's or a Secret's files, as pairs of name and text. */
export function filesOf({ kind, data }) {
  const decode = (text) => (kind === "Secret" ? Buffer.from(text, "base64").toString() : text);
  return Object.entries(data).map(([name, text]) => [name, decode(text)]);
}

export function selects({ matchLabels = {}, matchExpressions = [] }, labels) {
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) => {
      if (operator !== "In") throw new Error(`the operator ${operator} is not modelled`);
      return values.includes(labels[key]);
    })
  );
}
