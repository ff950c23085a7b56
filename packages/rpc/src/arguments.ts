import { describeJson, RpcError, shorten } from "./errors.ts";
import { isRecord, type Param } from "./param.ts";
import type { Arguments, Params } from "./route.ts";
import { parseQuery } from "./url-encoding.ts";

export type ParamList = readonly (readonly [name: string, kind: Param<unknown>])[];

function invalid(source: "json" | "http", problem: string): never {
  const data = `error converting ${source} params to arguments: ${problem}`;
  throw new RpcError(data, "invalid-params");
}

function byName(list: ParamList, given: unknown): Record<string, unknown> {
  if (isRecord(given)) return given;
  if (given === undefined || given === null) return {};
  if (!Array.isArray(given)) {
    invalid("json", `params: expected an object or an array, got ${describeJson(given)}`);
  }
  const names = list.map(([name]) => name);
  if (given.length !== names.length) {
    const expected = `${names.length} parameters ([${names.join(" ")}])`;
    invalid("json", `expected ${expected}, got ${given.length}`);
  }
  return Object.fromEntries(names.map((name, index) => [name, given[index]]));
}

export function argumentsFromJson(list: ParamList, given: unknown): Arguments<Params> {
  const values = byName(list, given);
  const args: Record<string, unknown> = {};
  for (const [name, { json, required }] of list) {
    const value = values[name];
    if (value === undefined || value === null) {
      if (required) invalid("json", `${name}: expected ${json.expected}, got nothing`);
      continue;
    }
    args[name] =
      json.read(value) ??
      invalid("json", `${name}: expected ${json.expected}, got ${describeJson(value)}`);
  }
  return args;
}

export function argumentsFromUrl(list: ParamList, query: string): Arguments<Params> {
  const names = list.map(([name]) => name);
  const values = parseQuery(query, names);
  const args: Record<string, unknown> = {};
  for (const [name, { url, required }] of list) {
    const value = values.get(name);
    if (value === undefined || value === "null") {
      if (required) invalid("http", `${name}: expected ${url.expected}, got nothing`);
      continue;
    }
    args[name] =
      url.read(value) ??
      invalid("http", `${name}: expected ${url.expected}, got ${shorten(value)}`);
  }
  return args;
}
