import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { forkToJson } from "@quorate/forks";
import { commitToJson, formatBlockId, signedHeaderToJson } from "@quorate/types";
import type { Scenario, Site } from "./scenario.ts";

export interface Gateways {
  readonly urls: readonly string[];
  /** When the last site first gave its justifications, by `performance.now()`. */
  readonly lastAnswerAt: () => number;
  stop(): void;
}

const reply = (result: object): string => JSON.stringify({ jsonrpc: "2.0", id: 1, result });

/** The route, and the one parameter on which its answer depends. */
async function callOf(request: IncomingMessage): Promise<string> {
  const { pathname, searchParams } = new URL(`http://127.0.0.1${request.url}`);
  if (request.method === "GET") return `${pathname.slice(1)} ${searchParams.get("height")}`;
  const { method, params } = JSON.parse(await text(request));
  return params.block_id ? `${method} ${params.block_id}` : method;
}

function scriptOf({ blocks, polkas }: Site, halt: string): Map<string, string> {
  const script = new Map([["fork", halt]]);
  script.set("status", reply({ sync_info: { latest_block_height: `${blocks.length}` } }));
  for (const block of blocks) {
    const signed = { signed_header: signedHeaderToJson(block) };
    script.set(`commit ${block.header.height}`, reply(signed));
  }
  for (const polka of polkas) {
    const answer = reply({ justifications: [commitToJson(polka)] });
    script.set(`justifications ${formatBlockId(polka.blockId)}`, answer);
  }
  return script;
}

/** A halted site's answers, written in advance, on a loopback port for each validator. */
export async function startGateways({ fork, sites }: Scenario): Promise<Gateways> {
  const halt = reply({ fork: forkToJson(fork) });
  const lastQuestion = `justifications ${formatBlockId(fork.commits[1].blockId)}`;
  const answeredAt = new Map<Site, number>();
  const progress = new EventTarget();
  const othersHaveAnswered = once(progress, "others");
  const servers = sites.map((site) => {
    const script = scriptOf(site, halt);
    return createServer(async (request, response) => {
      const call = await callOf(request);
      // The decisive answer comes last, so that an early end spares the audit no work.
      if (call === lastQuestion && site === sites.at(-1)) await othersHaveAnswered;
      response.writeHead(script.has(call) ? 200 : 404).end(script.get(call));
      if (call !== lastQuestion || answeredAt.has(site)) return;
      answeredAt.set(site, performance.now());
      if (answeredAt.size === sites.length - 1) progress.dispatchEvent(new Event("others"));
    });
  });
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  return {
    urls: servers.map((server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`),
    lastAnswerAt: () => Math.max(...answeredAt.values()),
    stop() {
      for (const server of servers) server.close().closeAllConnections();
    },
  };
}
