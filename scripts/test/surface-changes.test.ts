// Each reader is given real input before and after a change, and the comparison must judge it rightly.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { param } from "../../packages/rpc/src/param.ts";
import { setting } from "../../packages/runtime/src/config/setting.ts";
import { duration, flag, oneOf, wholeNumber } from "../../packages/runtime/src/config/values.ts";
import { tempDir } from "../../packages/testkit/src/temp-dir.ts";
import { commandFacts } from "../surface/commands.mjs";
import { settingFacts } from "../surface/config.mjs";
import { declarationFacts } from "../surface/exports.mjs";
import { protoFacts } from "../surface/proto.mjs";
import { ROOT } from "../surface/read.mjs";
import { compare, parseRecord, renderRecord } from "../surface/record.mjs";
import { metricFacts, routeFacts } from "../surface/served.mjs";

const requireOf = (member) => createRequire(join(ROOT, member, "package.json"));
const { Command, Option } = requireOf("services/cli")("commander");
const { Counter, Gauge, Registry } = requireOf("packages/runtime")("prom-client");

/** Each change is `[verdict, what changed, the input after it]`. */
function judge(part, read, before, changes) {
  describe(part, () => {
    test.each(changes)("%s: %s", (verdict, _, after) => {
      const { breaks, additions } = compare(parseRecord(renderRecord(read(before))), read(after));
      const found = (breaks.length && "breaks") || (additions.length && "adds") || "same";
      expect(found, [...breaks, ...additions].join("\n")).toBe(verdict);
    });
  });
}

function edited(text, from, to) {
  if (!text.includes(from)) throw new Error(`no ${from} in the text`);
  return text.replace(from, to);
}

const TYPES = `export {};
interface Options { home: string; port?: number }
export declare function run(options: Options): Promise<void>;`;
judge("exports", (source) => declarationFacts("lib", source), TYPES, [
  ["breaks", "a renamed function", edited(TYPES, "run(", "start(")],
  ["breaks", "no longer exported", edited(TYPES, "export declare", "declare")],
  ["breaks", "another result", edited(TYPES, "Promise<void>", "void")],
  ["breaks", "another type behind an export", edited(TYPES, "home: string", "home: URL")],
  ["breaks", "a new required option", edited(TYPES, "home:", "app: string; home:")],
  ["adds", "a new optional one", edited(TYPES, "home:", "app?: string; home:")],
  ["adds", "a type that leaks out", edited(TYPES, "export {};", "")],
  [
    "same",
    "comments and layout",
    edited(TYPES, "(options: Options)", "(\n/** x */ options: Options,\n)"),
  ],
]);

const mode = (choices = ["sync", "async"], flags = "--mode <mode>", usual = "sync") =>
  new Option(flags).choices(choices).default(usual);
function program({ name = "tx", argument = "<text>", options = [mode()] } = {}) {
  const command = new Command(name).arguments(argument);
  for (const option of options) command.addOption(option);
  return new Command("quorate").addCommand(command);
}
const withMode = (...changes) => program({ options: [mode(...changes)] });
const withFlag = (option) => program({ options: [mode(), option] });
judge("commands", commandFacts, program(), [
  ["breaks", "a renamed command", program({ name: "send" })],
  ["breaks", "a removed flag", program({ options: [] })],
  ["breaks", "a removed choice", withMode(["sync"])],
  ["breaks", "a flag that takes no value now", withMode(undefined, "--mode")],
  ["breaks", "another default", withMode(undefined, undefined, "async")],
  ["breaks", "a new required flag", withFlag(new Option("--from <key>").makeOptionMandatory())],
  ["breaks", "a new required argument", program({ argument: "<text> <fee>" })],
  ["adds", "a new optional flag", withFlag(new Option("--hex"))],
  ["adds", "a new choice", withMode(["sync", "async", "commit"])],
  ["adds", "an argument that becomes optional", program({ argument: "[text]" })],
  [
    "adds",
    "a new command that requires something",
    program().addCommand(new Command("query").argument("<key>")),
  ],
]);

const readKey = ([key, kind, usual]) =>
  settingFacts("rpc", { it: setting(key, kind) }, { it: usual });
judge(
  "config",
  readKey,
  ["size", wholeNumber(0), 1],
  [
    ["breaks", "a renamed key", ["count", wholeNumber(0), 1]],
    ["breaks", "another default", ["size", wholeNumber(0), 2]],
    ["breaks", "zero is now refused", ["size", wholeNumber(1), 1]],
    ["breaks", "a duration now", ["size", duration, 1]],
    ["breaks", "a flag now", ["size", flag, 1]],
  ],
);
judge(
  "config words",
  readKey,
  ["abci", oneOf(["socket", "grpc"]), "socket"],
  [
    ["breaks", "a removed word", ["abci", oneOf(["socket"]), "socket"]],
    ["adds", "a new word", ["abci", oneOf(["socket", "grpc", "pipe"]), "socket"]],
  ],
);

const [hash, prove] = [param.base64, param.boolean];
const tx = (params) => ({ routes: { tx: { params } } });
judge("routes", (options) => routeFacts("gateway", options), tx({ hash, prove }), [
  ["breaks", "a removed route", { routes: {} }],
  ["breaks", "only over a WebSocket now", { routes: {}, socketRoutes: tx({ hash, prove }).routes }],
  ["breaks", "a removed parameter", tx({ hash })],
  ["breaks", "another order", tx({ prove, hash })],
  ["breaks", "another encoding", tx({ hash: param.hex, prove })],
  ["breaks", "a parameter that becomes required", tx({ hash: param.required(hash), prove })],
  ["adds", "a new optional parameter at the end", tx({ hash, prove, height: param.integer })],
]);

const PROTO = `syntax = "proto3"; package site;
enum Kind { NONE = 0; SOME = 1; }
message Ask { int64 height = 1; bytes hash = 2; }
service Chain { rpc Watch(Ask) returns (stream Ask); }`;
function readProto(text) {
  const folder = tempDir();
  writeFileSync(join(folder, "site.proto"), text);
  return protoFacts(join(ROOT, "packages/proto/node_modules/.bin/buf"), folder);
}
const compiled = new Map();
judge(
  "proto",
  (text) => compiled.get(text) ?? compiled.set(text, readProto(text)).get(text),
  PROTO,
  [
    ["breaks", "another number", edited(PROTO, "hash = 2", "hash = 3")],
    ["breaks", "another type", edited(PROTO, "int64", "sint64")],
    ["breaks", "a field that now repeats", edited(PROTO, "bytes", "repeated bytes")],
    ["breaks", "a removed value", edited(PROTO, "SOME = 1;", "")],
    ["breaks", "no longer a stream", edited(PROTO, "stream ", "")],
    ["adds", "a new field", edited(PROTO, "= 2;", "= 2; bool prove = 3;")],
  ],
);

function readMetric([Kind, name, labelNames]) {
  const registry = new Registry();
  new Kind({ name, labelNames, help: "-", registers: [registry] });
  return metricFacts(registry);
}
judge(
  "metrics",
  readMetric,
  [Counter, "calls", ["route", "outcome"]],
  [
    ["breaks", "another name", [Counter, "requests", ["route", "outcome"]]],
    ["breaks", "another type", [Gauge, "calls", ["route", "outcome"]]],
    ["breaks", "a removed label", [Counter, "calls", ["route"]]],
    [
      "breaks",
      "a new label, which splits each series",
      [Counter, "calls", ["route", "outcome", "ip"]],
    ],
    ["same", "labels in another order", [Counter, "calls", ["outcome", "route"]]],
  ],
);
