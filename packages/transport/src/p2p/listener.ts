import { performServerHandshake, type ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import { createServer, type TLSSocket } from "node:tls";
import type { Hello } from "@quorate/proto/link";
import { type HostPort, messageOf } from "@quorate/runtime";
import { subnetOf } from "../discovery/hosts.ts";
import { largestGroup } from "../link/crowding.ts";
import type { Link, Peer } from "../link/link.ts";
import { ALREADY_LINKED, NO_INBOUND_ROOM, TOO_MANY_NEW_KEYS } from "../link/roster.ts";
import { listen } from "../listen.ts";
import { createLogThrottle } from "../throttle.ts";
import { Connection } from "./connection.ts";
import { GRPC_CONTENT_TYPE, LINK_PATH, SESSION_OPTIONS } from "./framing.ts";
import { IS_SEED, type LocalNode, mismatch, peerFrom, VISITING } from "./hello.ts";
import { provenId } from "./identity.ts";

/**
 * More than a whole network dialling at once. Beyond it, the subnet with the most unfinished
 * handshakes loses its oldest, so that idle sockets cannot keep a real peer out.
 */
export const MAX_HANDSHAKES = 128;

const RESPONSE = { ":status": 200, "content-type": GRPC_CONTENT_TYPE };
const FAILED_PRECONDITION = 9;

interface Handshake {
  readonly connection: Connection;
  readonly host: string;
  readonly subnet: string;
  /** Names the socket, the same before and after TLS wraps it. */
  readonly key: string;
}

function keyOf(socket: Socket): string {
  return `${socket.remoteAddress} ${socket.remotePort} ${socket.localAddress}`;
}

/** Accepts links from other nodes. */
export class Listener {
  private readonly handshakes = new Map<string, Handshake>();
  private readonly mayLog: () => boolean;
  private stopListening: (() => Promise<void>) | undefined;

  constructor(private readonly node: LocalNode) {
    this.mayLog = createLogThrottle(node.clock);
  }

  async start(address: HostPort): Promise<void> {
    // Any certificate is taken: its key is the peer's identity, and no authority vouches for it.
    const anyCertificate = { requestCert: true, rejectUnauthorized: false };
    const server = createServer({
      ...this.node.identity,
      ...anyCertificate,
      ALPNProtocols: ["h2"],
    });
    server.on("connection", (socket: Socket) => this.accept(socket));
    server.on("secureConnection", (socket) => this.secured(socket));
    this.stopListening = await listen(server, address, this.node.logger);
  }

  async stop(): Promise<void> {
    for (const { connection } of this.handshakes.values()) connection.close("the node is stopping");
    await this.stopListening?.();
  }

  private accept(socket: Socket): void {
    const { logger } = this.node;
    if (this.handshakes.size >= MAX_HANDSHAKES) this.makeRoom();
    const connection = new Connection(socket, this.node);
    const host = socket.remoteAddress ?? "";
    const handshake = { connection, host, subnet: subnetOf(host), key: keyOf(socket) };
    this.handshakes.get(handshake.key)?.connection.close("the peer closed the connection");
    this.handshakes.set(handshake.key, handshake);
    void connection.closed.then((reason) => {
      if (this.handshakes.get(handshake.key) === handshake) this.handshakes.delete(handshake.key);
      if (!connection.linked) logger.debug({ reason }, "an inbound connection made no link");
    });
  }

  private makeRoom(): void {
    const most = largestGroup(this.handshakes.values(), ({ subnet }) => subnet);
    const oldest = most[0] as Handshake;
    this.handshakes.delete(oldest.key);
    oldest.connection.close("too many unfinished handshakes");
  }

  private secured(socket: TLSSocket): void {
    const handshake = this.handshakes.get(keyOf(socket));
    if (!handshake) {
      socket.destroy();
      return;
    }
    const { connection } = handshake;
    connection.watch(socket);
    try {
      const id = provenId(socket);
      const session = performServerHandshake(socket, SESSION_OPTIONS);
      connection.useSession(session);
      let streams = 0;
      session.on("stream", (stream, headers) => {
        if (++streams === 1 && headers[":path"] === LINK_PATH) {
          connection.useStream(stream, (hello) => this.greeted(handshake, stream, id, hello));
        } else {
          connection.watch(stream);
          connection.close("the peer asked for something other than one link");
        }
      });
    } catch (error) {
      connection.close(messageOf(error));
    }
  }

  private greeted(
    { connection, host, key }: Handshake,
    stream: ServerHttp2Stream,
    id: string,
    hello: Hello,
  ): Link | undefined {
    const { roster, logger, guide } = this.node;
    const peer = peerFrom(hello, id, false, host);
    const problem = mismatch(hello, this.node.hello) ?? roster.objection(id);
    if (problem === undefined) guide?.calledBy(peer, hello);
    const decline = problem === undefined ? this.decline(peer, hello) : undefined;
    // Without a link, the dialler hangs up once it has the answer, or the hello's deadline ends it.
    if (decline !== undefined) {
      stream.respond(RESPONSE);
      const offer = hello.offer && guide?.offer(guide.share(id));
      connection.sendHello({ ...this.node.hello, offer, decline });
      return undefined;
    }
    const reason = problem ?? roster.refusal(peer);
    if (reason === undefined) {
      this.handshakes.delete(key);
      stream.respond(RESPONSE);
      connection.sendHello({ ...this.node.hello, offer: guide?.offer() });
      return roster.admit(peer, connection);
    }
    if (reason !== ALREADY_LINKED && this.mayLog()) {
      logger.warn({ peer: id, host, reason }, "refused a peer");
    }
    const message = encodeURIComponent(Buffer.from(reason).toString());
    const status = { "grpc-status": FAILED_PRECONDITION, "grpc-message": message };
    stream.respond({ ...RESPONSE, ...status }, { endStream: true });
    return undefined;
  }

  /** Why a welcome peer gets addresses in place of a link. */
  private decline(peer: Peer, hello: Hello): string | undefined {
    const { roster, guide } = this.node;
    if (guide?.isSeed && !roster.isNamed(peer.node.id)) return IS_SEED;
    if (hello.decline) return VISITING;
    const refusal = peer.exchanges ? roster.refusal(peer) : undefined;
    return refusal === NO_INBOUND_ROOM || refusal === TOO_MANY_NEW_KEYS ? refusal : undefined;
  }
}
