import { PROTOCOL } from "@quorate/types";
import type { Param } from "../param.ts";
import type { Route, Routes } from "../route.ts";

/** One line for each route, by its name. */
export type Summaries = Readonly<Record<string, string>>;

const TEXT = { type: "string" };
const ID = { type: ["string", "number", "null"] };

const ANSWER = {
  type: "object",
  required: ["jsonrpc", "id"],
  properties: {
    jsonrpc: { const: "2.0" },
    id: ID,
    result: { type: ["object", "null"] },
    error: {
      type: "object",
      required: ["code", "message"],
      properties: { code: { type: "integer" }, message: TEXT, data: TEXT },
    },
  },
};

const json = (schema: object): object => ({ "application/json": { schema } });
const named = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const oneOrMany = (name: string): object => ({
  oneOf: [named(name), { type: "array", items: named(name), minItems: 1 }],
});
const REFUSAL = { description: "An error", content: json(named("Answer")) };

function queryParameter(name: string, kind: Param<unknown>): object {
  const { required, url, schema = TEXT } = kind;
  const { type } = schema as { type?: unknown };
  const parameter = { name, in: "query", required, description: url.expected };
  if (type === "array" || type === "object") return { ...parameter, content: json(schema) };
  // A URL writes bytes in its own way, so the body's encoding of a string does not apply.
  return { ...parameter, schema: type === "string" ? TEXT : schema };
}

function callSchema(method: string, { params = {} }: Route): object {
  const kinds = Object.entries(params);
  const required = kinds.filter(([, kind]) => kind.required).map(([name]) => name);
  const properties = kinds.map(([name, kind]) => [
    name,
    { ...(kind.schema ?? TEXT), description: kind.json.expected },
  ]);
  return {
    type: "object",
    required: required.length > 0 ? ["method", "params"] : ["method"],
    properties: {
      jsonrpc: { const: "2.0" },
      id: ID,
      method: { const: method },
      params: { type: "object", required, properties: Object.fromEntries(properties) },
    },
  };
}

/** OpenAPI 3.1: each route by GET, and all of them by POST to `/`. */
export function openApiDocument(routes: Routes, summaries: Summaries): object {
  const entries = Object.entries(routes).sort(([a], [b]) => (a < b ? -1 : 1));
  const byUrl = entries.map(([name, { params = {} }]) => {
    const get = {
      operationId: name,
      summary: summaries[name],
      parameters: Object.entries(params).map(([key, kind]) => queryParameter(key, kind)),
      responses: {
        200: { description: "The result", content: json(named("Answer")) },
        default: REFUSAL,
      },
    };
    return [`/${name}`, { get }];
  });
  const post = {
    operationId: "json_rpc",
    summary: "One JSON-RPC 2.0 call, or a batch",
    requestBody: { required: true, content: json(oneOrMany("Call")) },
    responses: {
      200: { description: "Results and errors", content: json(oneOrMany("Answer")) },
      default: REFUSAL,
    },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Quorate RPC", version: PROTOCOL.cometbft },
    servers: [{ url: "." }],
    paths: { "/": { post }, ...Object.fromEntries(byUrl) },
    components: {
      schemas: {
        Answer: ANSWER,
        Call: { oneOf: entries.map(([name]) => named(name)) },
        ...Object.fromEntries(entries.map(([name, route]) => [name, callSchema(name, route)])),
      },
    },
  };
}
