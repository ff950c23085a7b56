import { type ServerOptions, WebSocket } from "ws";

const MESSAGE_TOO_BIG = 1009;

/** The library closes a socket on too large a message, but gives no reason. This names the limit. */
export function messageLimit(maxPayload: number, maxBodyBytes: number): ServerOptions {
  const key = maxPayload === maxBodyBytes ? " (max_body_bytes)" : "; post a larger one by HTTP";
  const why = `the limit of a message is ${maxPayload} bytes${key}`;
  class ExplainingSocket extends WebSocket {
    override close(code?: number, reason?: string | Buffer): void {
      super.close(code, reason ?? (code === MESSAGE_TOO_BIG ? why : undefined));
    }
  }
  return { maxPayload, WebSocket: ExplainingSocket as typeof WebSocket };
}
