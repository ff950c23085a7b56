import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import {
  genesisToJsonText,
  type SignedHeaderJson,
  signedHeaderToJson,
  type ValidatorJson,
  type ValidatorSet,
  validatorToJson,
} from "@quorate/types";
import { onTestFinished } from "vitest";
import type { TestBlock, TestChain } from "./chain.ts";
import { conformancePath, readConformanceJson } from "./conformance.ts";

type SetJson = { validators: ValidatorJson[] };

export interface LightBlockJson {
  signed_header: SignedHeaderJson;
  validator_set: SetJson;
  next_validator_set?: SetJson | undefined;
}

export function lightBlockJson(block: TestBlock): LightBlockJson {
  const setJson = (set: ValidatorSet): SetJson => ({
    validators: set.validators.map((validator) => validatorToJson(validator)),
  });
  return {
    signed_header: signedHeaderToJson(block),
    validator_set: setJson(block.validators),
    next_validator_set: setJson(block.nextValidators),
  };
}

/** A block that was recorded from a public network. */
export function recordedLightBlock(chain: string, height: number): LightBlockJson {
  const path = (file: string): string[] => ["mainnet", chain, `${height}`, `${file}.json`];
  const read = <Result>(file: string): Result =>
    readConformanceJson<{ result: Result }>(...path(file)).result;
  const hasNext = existsSync(conformancePath(...path("next_validators")));
  return {
    signed_header: read<LightBlockJson>("commit").signed_header,
    validator_set: read("validators"),
    next_validator_set: hasNext ? read("next_validators") : undefined,
  };
}

export interface ProviderCall {
  readonly id?: number;
  readonly method: string;
  readonly params: Readonly<Record<string, string>>;
}

export interface LightProviderOptions {
  readonly port?: number;
  /** Such as `/chains/one`. */
  readonly path?: string;
  readonly maxPerPage?: number;
  readonly only?: "GET" | "POST";
}

export interface LightProvider {
  readonly url: string;
  readonly server: Server;
  readonly calls: ProviderCall[];
  /** A chain is served as it grows. */
  source: TestChain | readonly LightBlockJson[];
  /** Gives true when it has dealt with the call itself, if only by silence. */
  intercept: ((call: ProviderCall, response: ServerResponse) => boolean) | undefined;
  stop(): Promise<void>;
}

const heightOf = (block: LightBlockJson): number => Number(block.signed_header.header.height);

function blockAt(source: LightProvider["source"], height: number): LightBlockJson | undefined {
  if (!("blocks" in source)) return source.find((block) => heightOf(block) === height);
  const block = source.blocks[height - source.genesis.initialHeight];
  return block && lightBlockJson(block);
}

function answer(
  source: LightProvider["source"],
  { method, params }: ProviderCall,
  maxPerPage: number,
): object {
  const latest = "blocks" in source ? source.height : Math.max(0, ...source.map(heightOf));
  if (method === "status") {
    const node = "blocks" in source && { node_info: { network: source.genesis.chainId } };
    return { ...node, sync_info: { latest_block_height: `${latest}` } };
  }
  if (method === "genesis" && "blocks" in source) {
    return { genesis: JSON.parse(genesisToJsonText(source.genesis)) };
  }
  if (method === "broadcast_evidence") return { hash: "" };
  const height = Number(params.height);
  const block = blockAt(source, height);
  if (method === "commit" && block) return { signed_header: block.signed_header, canonical: true };
  const set = block?.validator_set ?? blockAt(source, height - 1)?.next_validator_set;
  if (method !== "validators" || !set) throw new Error(`height ${height} is not available`);
  const [page, size] = [Number(params.page), Math.min(Number(params.per_page), maxPerPage)];
  const validators = set.validators.slice((page - 1) * size, page * size);
  if (validators.length === 0) throw new Error(`page ${page} is past the end`);
  const [count, total] = [`${validators.length}`, `${set.validators.length}`];
  return { block_height: `${height}`, validators, count, total };
}

async function callOf(request: IncomingMessage, path: string): Promise<ProviderCall | undefined> {
  const { pathname, searchParams } = new URL(`http://127.0.0.1${request.url}`);
  if (!pathname.startsWith(path)) return undefined;
  if (request.method === "POST") return JSON.parse(await text(request));
  return { method: pathname.slice(path.length + 1), params: Object.fromEntries(searchParams) };
}

/** A node's light-client routes on loopback, until the test ends. It accepts any evidence. */
export async function startLightProvider(
  source: LightProvider["source"],
  { port = 0, path = "", maxPerPage = 100, only }: LightProviderOptions = {},
): Promise<LightProvider> {
  const server = createServer(async (request, response) => {
    const call = await callOf(request, path);
    if (!call || (only && request.method !== only)) return void response.writeHead(404).end();
    provider.calls.push(call);
    if (provider.intercept?.(call, response)) return;
    const reply = (status: number, body: object): void =>
      void response
        .writeHead(status)
        .end(JSON.stringify({ jsonrpc: "2.0", id: call.id ?? -1, ...body }));
    try {
      reply(200, { result: answer(provider.source, call, maxPerPage) });
    } catch (error) {
      const data = (error as Error).message;
      reply(500, { error: { code: -32603, message: "Internal error", data } });
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const provider: LightProvider = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    server,
    calls: [],
    source,
    intercept: undefined,
    stop: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
  onTestFinished(provider.stop);
  return provider;
}
