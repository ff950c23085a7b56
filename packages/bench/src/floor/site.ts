// One of the floor's four processes. It takes the engines' JSON-RPC, hashes each transaction,
// sends it to the other three, and syncs all that it gets to disk. Nothing is ordered or signed.
import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer as createHttpServer, type IncomingMessage } from "node:http";
import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { SyncedLog } from "./synced-log.ts";

const LENGTH_BYTES = 4;
const REDIAL_MS = 50;

interface Call {
  readonly id: number;
  readonly method: string;
  readonly params: { readonly tx: string; readonly minHeight: string; readonly maxHeight: string };
}

const [file = "", rpcPort, ownPort, ...peerPorts] = process.argv.slice(2);
const log = await SyncedLog.open(file);

async function dial(port: string): Promise<Socket> {
  for (;;) {
    const socket = connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
    try {
      await once(socket, "connect");
      return socket;
    } catch {
      await sleep(REDIAL_MS);
    }
  }
}

/** A peer's stream is transactions, each after its length. */
function receive(socket: Socket): void {
  let rest: Buffer = Buffer.alloc(0);
  socket.on("data", (chunk: Buffer) => {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let [at, txs] = [0, 0];
    while (at + LENGTH_BYTES <= bytes.length) {
      const end = at + LENGTH_BYTES + bytes.readUInt32LE(at);
      if (end > bytes.length) break;
      hash("sha256", bytes.subarray(at + LENGTH_BYTES, end));
      [at, txs] = [end, txs + 1];
    }
    log.append(bytes.subarray(0, at), txs);
    rest = bytes.subarray(at);
  });
}

createServer(receive).listen(Number(ownPort), "127.0.0.1");
const peers = await Promise.all(peerPorts.map(dial));

async function broadcast(calls: readonly Call[], bodyBytes: number): Promise<string> {
  const frames = Buffer.allocUnsafe(bodyBytes);
  let at = 0;
  const answers = calls.map(({ id, params }) => {
    const start = at + LENGTH_BYTES;
    const length = frames.write(params.tx, start, "base64");
    at = frames.writeUInt32LE(length, at) + length;
    const digest = hash("sha256", frames.subarray(start, at));
    return `{"jsonrpc":"2.0","id":${id},"result":{"code":0,"hash":"${digest}"}}`;
  });
  const bytes = frames.subarray(0, at);
  log.append(bytes, calls.length);
  // Waiting for the writes keeps a slow peer from being left behind.
  await Promise.all(peers.map((peer) => new Promise((sent) => peer.write(bytes, sent))));
  return `[${answers.join(",")}]`;
}

/** Each read makes a block of what was synced since the last. */
const blockSizes: number[] = [];

function read({ method, params }: Call): object {
  if (method === "num_unconfirmed_txs") return { total: String(log.unsyncedTxs) };
  blockSizes.push(log.takeSyncedTxs());
  if (method === "status") return { sync_info: { latest_block_height: `${blockSizes.length}` } };
  const first = Number(params.minHeight);
  const metas = blockSizes
    .slice(first - 1, Number(params.maxHeight))
    .map((txs, index) => ({ num_txs: String(txs), header: { height: String(first + index) } }));
  return { block_metas: metas.reverse() };
}

async function answer(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  await once(request, "end");
  const body = Buffer.concat(chunks).toString("latin1");
  const calls: Call | Call[] = JSON.parse(body);
  if (Array.isArray(calls)) return broadcast(calls, body.length);
  return JSON.stringify({ jsonrpc: "2.0", id: calls.id, result: read(calls) });
}

createHttpServer({ keepAliveTimeout: 0 }, (request, response) => {
  answer(request).then(
    (text) => response.end(text),
    () => response.destroy(),
  );
}).listen(Number(rpcPort), "127.0.0.1");
