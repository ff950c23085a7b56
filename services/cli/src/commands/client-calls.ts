import { UserError } from "@quorate/runtime";
import { z } from "zod";
import { callRpc } from "../http.ts";
import { print, tell } from "../output.ts";

interface ClientFlags {
  readonly node: URL;
  readonly hex?: boolean;
  readonly json?: boolean;
}

export interface TxFlags extends ClientFlags {
  readonly mode: "commit" | "sync" | "async";
}

export interface QueryFlags extends ClientFlags {
  readonly path?: string;
}

/** Longer than any usual `rpc.timeout_broadcast_tx_commit`, so that the node's own error shows. */
const COMMIT_TIMEOUT_MS = 120_000;
const TIMEOUT_MS = 30_000;

const digits = z.string().regex(/^\d+$/);
const hash = z.string().regex(/^[0-9a-f]+$/i);
const outcome = z.object({ code: z.number().default(0), log: z.string().default("") });
const receipt = outcome.extend({ hash });
const committed = z.object({ check_tx: outcome, tx_result: outcome, hash, height: digits });
const answer = z.object({ response: outcome.extend({ value: z.base64().nullish() }) });

function bytesOf(text: string, { hex }: ClientFlags): Buffer {
  if (!hex) return Buffer.from(text);
  const pairs = text.trim().replace(/^0x/i, "");
  if (/^([0-9a-f]{2})*$/i.test(pairs)) return Buffer.from(pairs, "hex");
  throw new UserError(`--hex: expected pairs of hex digits, got ${JSON.stringify(text)}`);
}

function requireSuccess({ code, log }: z.infer<typeof outcome>, what: string): void {
  if (code !== 0) throw new UserError(`${what} with code ${code}${log && `: ${log}`}`);
}

async function call<Result>(
  flags: ClientFlags,
  method: string,
  params: object,
  result: z.ZodType<Result>,
): Promise<Result> {
  const timeoutMs = method === "broadcast_tx_commit" ? COMMIT_TIMEOUT_MS : TIMEOUT_MS;
  const { value, raw } = await callRpc(flags.node, { method, params, result, timeoutMs });
  if (flags.json) print(JSON.stringify(raw));
  return value;
}

async function broadcast(tx: Uint8Array, flags: TxFlags): Promise<string> {
  const params = { tx: Buffer.from(tx).toString("base64") };
  const method = `broadcast_tx_${flags.mode}`;
  if (flags.mode !== "commit") {
    const result = await call(flags, method, params, receipt);
    requireSuccess(result, "the transaction was refused");
    return `${flags.mode === "sync" ? "Accepted" : "Sent"} ${result.hash}`;
  }
  const result = await call(flags, method, params, committed);
  requireSuccess(result.check_tx, "the transaction was refused");
  requireSuccess(result.tx_result, `the transaction failed at height ${result.height}`);
  return `Committed ${result.hash} at height ${result.height}`;
}

export async function submit(tx: Uint8Array, flags: TxFlags): Promise<void> {
  const summary = await broadcast(tx, flags);
  if (!flags.json) print(summary);
}

export function sendTx(text: string, flags: TxFlags): Promise<void> {
  return submit(bytesOf(text, flags), flags);
}

/** The value of a key, which is empty if it has none. It prints nothing. */
export async function fetchValue(node: URL, key: string): Promise<Buffer> {
  const params = { path: "", data: Buffer.from(key).toString("hex") };
  const { response } = await call({ node }, "abci_query", params, answer);
  requireSuccess(response, "the query failed");
  return Buffer.from(response.value ?? "", "base64");
}

export async function query(key: string, flags: QueryFlags): Promise<void> {
  const params = { path: flags.path ?? "", data: bytesOf(key, flags).toString("hex") };
  const { response } = await call(flags, "abci_query", params, answer);
  requireSuccess(response, "the query failed");
  if (flags.json) return;
  const value = Buffer.from(response.value ?? "", "base64");
  if (value.length === 0) tell(`no value${response.log && `: ${response.log}`}`);
  else if (flags.hex) print(value.toString("hex").toUpperCase());
  else if (process.stdout.isTTY) print(value.toString());
  else process.stdout.write(Buffer.concat([value, Buffer.from("\n")]));
}
