import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { WINDOW_BYTES } from "./framing.ts";

/**
 * node:http2 stops reading while one of its writes is stuck, so two nodes that fill each other's
 * socket buffers wait for ever. This goes on reading, up to more than flow control lets an honest
 * peer send. It is enough that one end of a link does so.
 */
export function readAhead(socket: Socket): Duplex {
  const duplex = new Duplex({
    readableHighWaterMark: 2 * WINDOW_BYTES,
    read: () => void socket.resume(),
    writev(writes, done) {
      socket.write(Buffer.concat(writes.map(({ chunk }) => chunk)), done);
    },
  });
  socket.on("data", (chunk: Buffer) => {
    if (!duplex.push(chunk)) socket.pause();
  });
  socket.on("close", () => duplex.destroy());
  return duplex;
}
