import { forkToJson } from "@quorate/forks";
import { type Commit, check, commitSchema, fromJson } from "@quorate/types";
import { readUserFile } from "../home/user-file.ts";
import { parseJsonOrUndefined } from "../http.ts";
import { printResult } from "../operate/home.ts";
import { describeHalt } from "./describe.ts";
import { broadcastCommit } from "./fork-calls.ts";
import type { NodeFlags } from "./status.ts";

/** What the `commit` route's answer has around the commit, outermost first. */
const WRAPPERS = ["result", "signed_header", "commit"];

function parseCommit(text: string): Commit {
  let json = parseJsonOrUndefined(text);
  check(json !== undefined, "expected JSON");
  for (const name of WRAPPERS) json = (json as Record<string, unknown> | null)?.[name] ?? json;
  return fromJson(commitSchema, json, "commit");
}

export async function reportCommit(file: string, flags: NodeFlags): Promise<void> {
  const fork = await broadcastCommit(flags.node, readUserFile("report-commit", file, parseCommit));
  printResult(flags, { fork: forkToJson(fork) }, describeHalt(fork).join("\n"));
}
