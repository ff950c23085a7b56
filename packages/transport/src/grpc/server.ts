import { lookup } from "node:dns/promises";
import { BlockList, createServer, isIPv6, type Server as Listener, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import {
  type handleBidiStreamingCall,
  type handleUnaryCall,
  Server,
  ServerCredentials,
} from "@grpc/grpc-js";
import { type HostPort, type Logger, listenError } from "@quorate/runtime";
import { asCallError } from "../call-rules.ts";
import { CallError, type MethodDefinition, type ServiceDefinition } from "../calls.ts";
import type { Directory } from "../directory.ts";
import { listen } from "../listen.ts";
import type { Defer } from "../scheduler.ts";
import type { SiteTls } from "../site-tls.ts";
import { GrpcStream } from "./stream.ts";
import { asIs, COMMON_OPTIONS, decode, encode, pathOf, toStatus } from "./wire.ts";

/** As long as a client waits for its connection. */
const HANDSHAKE_MS = 5000;

export interface SiteServer {
  /** Passes this service's calls on to the directory. May be called again for the same one. */
  expose(service: ServiceDefinition): void;
  close(): Promise<void>;
}

interface ServerParts {
  readonly directory: Directory;
  readonly defer: Defer;
  readonly logger: Logger;
}

interface Route extends ServerParts {
  readonly service: ServiceDefinition;
  readonly key: string;
  readonly method: MethodDefinition;
}

export async function startSiteServer(
  address: HostPort,
  tls: SiteTls | undefined,
  parts: ServerParts,
): Promise<SiteServer> {
  const bound = tls ? address : await requireLoopback(address);
  const grpc = new Server(COMMON_OPTIONS);
  // The listener is ours, TLS included, so that closing can drop the sockets of frozen clients.
  const injector = grpc.createConnectionInjector(ServerCredentials.createInsecure());
  const inject = (socket: Socket): void => injector.injectConnection(socket);
  const listener = tls ? createSecureListener(tls, inject) : createServer(inject);
  const stopListening = await listen(listener, bound, parts.logger);
  return {
    expose(service) {
      for (const [key, method] of Object.entries(service.methods)) {
        const route = { ...parts, service, key, method };
        const path = pathOf(service, method);
        if (method.requestStream) grpc.register(path, streamHandler(route), asIs, asIs, "bidi");
        else grpc.register(path, unaryHandler(route), asIs, asIs, "unary");
      }
    },
    async close() {
      await stopListening();
      grpc.forceShutdown();
    },
  };
}

function createSecureListener(tls: SiteTls, accept: (socket: Socket) => void): Listener {
  const options = { requestCert: true, ALPNProtocols: ["h2"], handshakeTimeout: HANDSHAKE_MS };
  const listener = createTlsServer({ ...tls, ...options }, accept);
  // Node reports a handshake that has timed out, but leaves its socket open.
  return listener.on("tlsClientError", (_, socket) => socket.destroy());
}

/** Returns the resolved address, so that what is bound is what was checked. */
async function requireLoopback(address: HostPort): Promise<HostPort> {
  const { address: host } = await lookup(address.host).catch((error: unknown) => {
    throw listenError(error, address);
  });
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  if (host && loopback.check(host, isIPv6(host) ? "ipv6" : "ipv4")) return { ...address, host };
  throw listenError("beyond loopback, a site needs its TLS credentials (site.tls)", address);
}

function unaryHandler({ directory, service, key, method }: Route): handleUnaryCall<Buffer, Buffer> {
  async function answer(request: Buffer): Promise<Buffer> {
    const reply = await directory.call(service, key, decode(method.requestType, request));
    return encode(method.responseType, reply);
  }
  return (call, respond) => {
    answer(call.request).then(
      (reply) => respond(null, reply),
      (error: unknown) => respond(toStatus(asCallError(error))),
    );
  };
}

function streamHandler(route: Route): handleBidiStreamingCall<Buffer, Buffer> {
  const { directory, defer, service, key, method } = route;
  return (call) => {
    const stream = new GrpcStream({
      call,
      outgoing: method.responseType,
      incoming: method.requestType,
      defer,
      fail: (error) => call.emit("error", toStatus(error)),
    });
    // A broken connection also looks like an end, until it is reported a few ticks later.
    call.on("end", () => setImmediate(() => stream.close()));
    call.on("cancelled", () => stream.finish(new CallError("unavailable", "the caller went away")));
    try {
      stream.handlers = directory.accept(service, key, stream);
    } catch (error) {
      stream.abort(asCallError(error));
    }
  };
}
