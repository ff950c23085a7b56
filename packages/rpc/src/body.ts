import type { Readable } from "node:stream";
import { HttpRefusal } from "./errors.ts";
import type { Exchange } from "./exchange.ts";

/** For all unanswered requests together: 32 bodies of the default largest size. */
const MAX_HELD_REQUEST_BYTES = 128 * 1024 * 1024;
/** Smaller bodies are bounded by the connection limit, so large ones cannot crowd them out. */
const ALWAYS_ADMITTED_BYTES = 16 * 1024;
/** A refused body is read on and dropped, since a client that is still writing may see no answer. */
const MAX_DROPPED_BYTES = 64 * 1024 * 1024;

function refusalOf(bytes: number, maxBytes: number, heldBytes: number): HttpRefusal | undefined {
  if (bytes > maxBytes) {
    const limit = `the limit is ${maxBytes} bytes (max_body_bytes)`;
    return new HttpRefusal(400, `error reading request body: request body too large: ${limit}`);
  }
  const budget = Math.max(MAX_HELD_REQUEST_BYTES, 2 * maxBytes);
  if (bytes <= ALWAYS_ADMITTED_BYTES || heldBytes <= budget) return undefined;
  const data = `the server is busy: it holds ${budget} bytes of requests; try again later`;
  return new HttpRefusal(503, data, "internal");
}

export function readBody(stream: Readable, exchange: Exchange, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let [bytes, droppedBytes] = [0, 0];
    let refusal: HttpRefusal | undefined;
    stream.on("data", (chunk: Buffer) => {
      if (refusal) {
        droppedBytes += chunk.length;
        if (droppedBytes > MAX_DROPPED_BYTES) reject(refusal);
        return;
      }
      chunks.push(chunk);
      bytes += chunk.length;
      exchange.hold("requestBytes", chunk.length);
      refusal = refusalOf(bytes, maxBytes, exchange.serverHolds.requestBytes);
      if (!refusal) return;
      chunks.length = 0;
      exchange.hold("requestBytes", -bytes);
    });
    stream.once("end", () =>
      refusal ? reject(refusal) : resolve(Buffer.concat(chunks.splice(0))),
    );
    stream.once("error", (error) => {
      reject(new HttpRefusal(400, `error reading request body: ${error.message}`));
    });
  });
}
