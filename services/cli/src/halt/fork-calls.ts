import { type Fork, forkSchema } from "@quorate/forks";
import { type Commit, commitToJson } from "@quorate/types";
import { z } from "zod";
import { callRpc } from "../http.ts";

const TIMEOUT_MS = 30_000;

const result = z.object({ fork: forkSchema });

/** For a node whose status says that it has halted. */
export async function askFork(url: URL): Promise<Fork> {
  const call = { method: "fork", params: {}, result, timeoutMs: TIMEOUT_MS };
  return (await callRpc(url, call)).value.fork;
}

export async function broadcastCommit(url: URL, commit: Commit): Promise<Fork> {
  const params = { commit: commitToJson(commit) };
  const call = { method: "broadcast_commit", params, result, timeoutMs: TIMEOUT_MS };
  return (await callRpc(url, call)).value.fork;
}
