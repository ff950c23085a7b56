import { connect as connectHttp2, type IncomingHttpHeaders } from "node:http2";
import { unescape as percentDecode } from "node:querystring";
import { connect, type TLSSocket } from "node:tls";
import { formatHostPort, messageOf, type PeerAddress } from "@quorate/runtime";
import { ALREADY_LINKED } from "../link/roster.ts";
import { pause } from "../pause.ts";
import { Connection } from "./connection.ts";
import { GRPC_CONTENT_TYPE, LINK_PATH, SESSION_OPTIONS } from "./framing.ts";
import { type LocalNode, MAX_CLAIM_CHARS, mismatch, peerFrom } from "./hello.ts";
import { provenId } from "./identity.ts";
import { readAhead } from "./read-ahead.ts";

/** Nodes that start together find each other at once. */
const FIRST_RETRY_MS = 100;
/** A peer that returns misses a few blocks at most. */
const LAST_RETRY_MS = 3000;
const RETRY_GROWTH = 1.5;

const REQUEST = {
  ":method": "POST",
  ":path": LINK_PATH,
  "content-type": GRPC_CONTENT_TYPE,
  te: "trailers",
};

/** Keeps a link to one persistent peer, until the signal is aborted. */
export async function keepDialling(
  address: PeerAddress,
  node: LocalNode,
  signal: AbortSignal,
): Promise<void> {
  const { clock, logger, roster } = node;
  let retryMs = FIRST_RETRY_MS;
  let lastProblem: string | undefined;
  while (!signal.aborted) {
    if (roster.linkTo(address.id) || roster.isBanned(address.id)) {
      retryMs = FIRST_RETRY_MS;
    } else {
      const startedMs = clock.elapsedMs();
      const connection = dial(address, node);
      const abort = (): void => connection.close("the node is stopping");
      signal.addEventListener("abort", abort);
      const reason = await connection.closed;
      signal.removeEventListener("abort", abort);
      const problem = connection.linked || reason.endsWith(ALREADY_LINKED) ? undefined : reason;
      if (problem !== undefined && problem !== lastProblem && !signal.aborted) {
        const fields = { peer: address.id, address: formatHostPort(address), reason };
        logger.warn(fields, "could not link to a peer; retrying");
      }
      lastProblem = problem;
      // A link that breaks as soon as it is made counts as a failure.
      const lasted = connection.linked && clock.elapsedMs() - startedMs > LAST_RETRY_MS;
      retryMs = lasted ? FIRST_RETRY_MS : Math.min(retryMs * RETRY_GROWTH, LAST_RETRY_MS);
    }
    await pause(clock, retryMs * (0.5 + Math.random() / 2), signal);
  }
}

/** Each call resolves the configured name afresh. */
function dial(address: PeerAddress, node: LocalNode): Connection {
  const { host, port } = address;
  // No authority vouches for a node: the id that its key proves is checked instead.
  const options = { ...node.identity, rejectUnauthorized: false, ALPNProtocols: ["h2"] };
  const socket = connect({ ...options, host, port }).setNoDelay(true);
  const connection = new Connection(socket, node.clock, node.traffic);
  socket.once("secureConnect", () => {
    try {
      const id = provenId(socket);
      if (id !== address.id) throw new Error(`the node at this address has the id ${id}`);
      requestLink(connection, socket, id, node);
    } catch (error) {
      connection.close(messageOf(error));
    }
  });
  return connection;
}

function requestLink(connection: Connection, socket: TLSSocket, id: string, node: LocalNode): void {
  const remoteHost = socket.remoteAddress ?? "";
  const duplex = readAhead(socket);
  connection.watch(duplex);
  const options = { ...SESSION_OPTIONS, createConnection: () => duplex };
  const session = connectHttp2("https://quorate", options);
  connection.useSession(session);
  session.on("stream", (pushed) => {
    connection.watch(pushed);
    connection.close("the peer opened a second stream");
  });
  const stream = session.request(REQUEST);
  stream.on("response", (headers: IncomingHttpHeaders) => {
    if (headers["grpc-status"] === undefined) return;
    const reason = percentDecode(String(headers["grpc-message"])).slice(0, MAX_CLAIM_CHARS);
    connection.close(`refused: ${reason}`);
  });
  connection.useStream(stream, (hello) => {
    const peer = peerFrom(hello, id, true, remoteHost);
    const reason = mismatch(node.hello, hello) ?? node.roster.refusal(peer);
    if (reason !== undefined) throw new Error(reason);
    return node.roster.admit(peer, connection);
  });
  connection.sendHello(node.hello);
}
