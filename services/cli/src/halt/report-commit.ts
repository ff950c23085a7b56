import { forkToJson } from "@quorate/forks";
import { readUserFile } from "@quorate/runtime";
import { type Commit, commitSchema, fromJson, parseJsonFile } from "@quorate/types";
import { printResult } from "../output.ts";
import { describeHalt } from "./describe.ts";
import { broadcastCommit } from "./fork-calls.ts";
import type { NodeFlags } from "./status.ts";

/** What the `commit` route's answer has around the commit, outermost first. */
const WRAPPERS = ["result", "signed_header", "commit"];

function parseCommit(text: string): Commit {
  let json = parseJsonFile(text);
  for (const name of WRAPPERS) json = (json as Record<string, unknown> | null)?.[name] ?? json;
  return fromJson(commitSchema, json, "commit");
}

export async function reportCommit(file: string, flags: NodeFlags): Promise<void> {
  const fork = await broadcastCommit(flags.node, readUserFile(file, parseCommit));
  printResult(flags, { fork: forkToJson(fork) }, describeHalt(fork).join("\n"));
}
