import { connect as connectHttp2, type Http2Stream, type IncomingHttpHeaders } from "node:http2";
import { unescape as percentDecode } from "node:querystring";
import { connect, type TLSSocket } from "node:tls";
import type { Hello } from "@quorate/proto/link";
import { messageOf, type PeerAddress } from "@quorate/runtime";
import type { Link } from "../link/link.ts";
import { ALREADY_LINKED } from "../link/roster.ts";
import { Connection } from "./connection.ts";
import { GRPC_CONTENT_TYPE, LINK_PATH, SESSION_OPTIONS } from "./framing.ts";
import { type LocalNode, MAX_CLAIM_CHARS, mismatch, peerFrom, VISITING } from "./hello.ts";
import { provenId } from "./identity.ts";
import { readAhead } from "./read-ahead.ts";

const REQUEST = {
  ":method": "POST",
  ":path": LINK_PATH,
  "content-type": GRPC_CONTENT_TYPE,
  te: "trailers",
};

/** A visit ends with the hellos, which prove the address and bring others. */
export type Purpose = "link" | "visit";

export interface Outcome {
  readonly linked: boolean;
  /** Why the node was not reached, or refused this one. */
  readonly problem?: string;
  /** Why there was no link, though the node answered with its hello. */
  readonly declined?: string;
}

/** Resolves when the connection has ended, link and all. Each call resolves a name afresh. */
export async function dial(
  address: PeerAddress,
  node: LocalNode,
  signal: AbortSignal,
  purpose: Purpose,
): Promise<Outcome> {
  const { host, port } = address;
  // No authority vouches for a node: the id that its key proves is checked instead.
  const options = { rejectUnauthorized: false, ALPNProtocols: ["h2"] };
  const socket = connect({ ...options, secureContext: node.secureContext, host, port }).setNoDelay(
    true,
  );
  const connection = new Connection(socket, node);
  let decline = "";
  let isReached = false;

  function greeted(hello: Hello): Link {
    const peer = peerFrom(hello, address.id, true, socket.remoteAddress ?? "");
    const problem = mismatch(node.hello, hello) ?? node.roster.objection(address.id);
    if (problem !== undefined) throw new Error(problem);
    isReached = true;
    node.guide?.reached({ id: address.id, host: peer.remoteHost, port }, hello);
    const reason = hello.decline.slice(0, MAX_CLAIM_CHARS) || decline || node.roster.refusal(peer);
    if (reason !== undefined) throw new Error(reason);
    return node.roster.admit(peer, connection);
  }

  socket.once("secureConnect", () => {
    try {
      const id = provenId(socket);
      if (id !== address.id) throw new Error(`the node at this address has the id ${id}`);
      // Other dials may have taken the room meanwhile.
      if (purpose === "visit" || !node.roster.hasRoom(id, "outbound")) decline = VISITING;
      connection.useStream(openStream(connection, socket), greeted);
      connection.sendHello({ ...node.hello, offer: node.guide?.offer(), decline });
    } catch (error) {
      connection.close(messageOf(error));
    }
  });
  const abort = (): void => connection.close("the node is stopping");
  signal.addEventListener("abort", abort);
  const reason = await connection.closed;
  signal.removeEventListener("abort", abort);
  const { linked } = connection;
  if (linked || reason.endsWith(ALREADY_LINKED)) return { linked };
  return isReached ? { linked, declined: reason } : { linked, problem: reason };
}

function openStream(connection: Connection, socket: TLSSocket): Http2Stream {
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
  return stream;
}
