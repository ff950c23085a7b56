import { once } from "node:events";
import { connect as connectHttp2, createServer } from "node:http2";
import { connect } from "node:net";
import { join } from "node:path";
import { tempDir, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { SESSION_OPTIONS, WINDOW_BYTES } from "../src/p2p/framing.ts";
import { readAhead } from "../src/p2p/read-ahead.ts";

// A Unix socket's buffers are smaller than the window, as a new TCP connection's are off loopback.
test("two ends that fill each other's socket buffers both get through", async () => {
  const path = join(tempDir(), "socket");
  const server = createServer(SESSION_OPTIONS);
  await once(server.listen(path), "listening");
  const socket = connect(path);
  const options = { ...SESSION_OPTIONS, createConnection: () => readAhead(socket) };
  const session = connectHttp2("http://quorate", options);
  onTestFinished(() => {
    socket.destroy();
    server.close();
  });
  const near = session.request({ ":method": "POST" });
  const [far] = await once(server, "stream");
  far.respond();
  for (const each of [session, far.session]) each.setLocalWindowSize(WINDOW_BYTES);
  await once(near, "response");

  const received = [0, 0];
  for (const [index, stream] of [near, far].entries()) {
    stream.on("error", () => {}).on("data", (chunk) => (received[index] += chunk.length));
    stream.write(Buffer.alloc(8 * WINDOW_BYTES));
  }
  await until(() => Math.min(...received) >= 8 * WINDOW_BYTES, "both transfers", 20_000);
  expect(received).toEqual([8 * WINDOW_BYTES, 8 * WINDOW_BYTES]);
});
