import { type handleUnaryCall, Server, ServerCredentials, status } from "@grpc/grpc-js";
import { messageOf } from "@quorate/runtime";
import type { Call } from "../calls.ts";
import type { Dispatch, Responder } from "../dispatch.ts";
import { asIs, COMMON_OPTIONS, decode, encode, METHODS, pathOf } from "./wire.ts";

/** For each connection. A client's further calls wait on its own side. */
const MAX_CONCURRENT_CALLS = 256;
/** The text travels percent-encoded in a header, and Node takes 64 KiB of those. */
const MAX_ERROR_CHARS = 4096;

function handlerOf(call: Call, dispatch: Dispatch): handleUnaryCall<Buffer, Buffer> {
  const { requestType, responseType } = METHODS[call];
  return async ({ request }, respond) => {
    try {
      respond(null, encode(responseType, await dispatch(call, decode(requestType, request))));
    } catch (error) {
      // Passing through UTF-8 mends a lone surrogate, on which grpc-js would throw.
      const details = Buffer.from(messageOf(error).slice(0, MAX_ERROR_CHARS)).toString();
      respond({ code: status.UNKNOWN, details });
    }
  };
}

export function grpcResponder(dispatch: Dispatch): Responder {
  const options = { ...COMMON_OPTIONS, "grpc.max_concurrent_streams": MAX_CONCURRENT_CALLS };
  const server = new Server(options);
  for (const call of Object.keys(METHODS) as Call[]) {
    server.register(pathOf(call), handlerOf(call, dispatch), asIs, asIs, "unary");
  }
  const injector = server.createConnectionInjector(ServerCredentials.createInsecure());
  return {
    accept: (socket) => injector.injectConnection(socket),
    close: () => server.forceShutdown(),
  };
}
