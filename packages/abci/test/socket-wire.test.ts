import { once } from "node:events";
import { connect, createServer } from "node:net";
import { ABCIDefinition } from "@quorate/proto/abci";
import { systemClock } from "@quorate/runtime";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import {
  baseApplication,
  ExternalApplication,
  ProtocolError,
  parseAbciAddress,
  serveAbci,
  txResult,
} from "../src/index.ts";
import { FrameReader, frame } from "../src/socket/frames.ts";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const [ECHO_REQUEST, FLUSH_REQUEST] = [0x0a, 0x12];
const FLUSHED = "02 1a00";

/** Echoes properly. Holds other calls until a Flush, and then sends what `reply` makes of them. */
async function clientOf(reply) {
  const server = createServer((socket) => {
    const [frames, held] = [new FrameReader(), []];
    socket.on("error", () => {});
    socket.on("data", (chunk) => {
      for (const message of frames.read(chunk)) {
        if (message[0] !== FLUSH_REQUEST) held.push(message);
        else if (held[0][0] !== ECHO_REQUEST) socket.write(hex(reply(held.splice(0))));
        else socket.write(Buffer.concat([...frame(held.pop().fill(0x12, 0, 1)), hex(FLUSHED)]));
      }
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = { host: "127.0.0.1", port: server.address().port };
  const client = new ExternalApplication(address, "socket", systemClock);
  onTestFinished(() => client.disconnect());
  onTestFinished(() => void server.close());
  await client.connect();
  return client;
}

test("messages survive any cutting of the stream", () => {
  const messages = fc.array(fc.uint8Array({ maxLength: 300, size: "max" }), { maxLength: 6 });
  fc.assert(
    fc.property(messages, fc.integer({ min: 1, max: 400 }), (sent, step) => {
      const [stream, reader, got] = [Buffer.concat(sent.flatMap(frame)), new FrameReader(), []];
      for (let at = 0; at < stream.length; at += step) {
        got.push(...reader.read(stream.subarray(at, at + step)));
      }
      expect(got).toEqual(sent);
    }),
  );
});

test("the calls of one moment share one Flush, and each gets its own answer", async () => {
  const batches = [];
  const client = await clientOf((held) => {
    batches.push(held.length);
    return `${held.map((message) => `04 4a02 080${message.at(-1)}`).join("")} ${FLUSHED}`;
  });
  const checks = [1, 2, 3].map((byte) => client.checkTx({ tx: Uint8Array.of(byte), type: 0 }));
  expect((await Promise.all(checks)).map(({ code }) => code)).toEqual([1, 2, 3]);
  expect(batches).toEqual([3]);
});

test("CheckTx's reserved fields are skipped, over both protocols", async () => {
  const withReserved = "0805 4a0161 5007 5a0162";
  const client = await clientOf(() => `0c 4a0a ${withReserved} ${FLUSHED}`);
  const expected = txResult({ code: 5 });
  expect(await client.checkTx({ tx: hex("01"), type: 0 })).toEqual(expected);
  expect(ABCIDefinition.methods.checkTx.responseType.decode(hex(withReserved))).toEqual(expected);
});

test.each([
  ["the Flush's answer first", `${FLUSHED} 02 6200`, "it answers Flush, and so is out of order"],
  ["another call's answer", "02 2200", "it answers Info, and so is out of order or of the wrong"],
  ["ABCI 1.0's BeginBlock", "02 4200", "it is empty, or of a kind that ABCI 2.0 lacks"],
  ["a message that is cut short", "02 6205", ""],
  ["a length of 4 GiB", "ffffffff0f", "its length is above the limit"],
  ["a length without an end", "80".repeat(11), "its length is above the limit"],
])("%s ends every connection, naming the call", async (_, bytes, why) => {
  const client = await clientOf(() => bytes);
  await expect(client.commit()).rejects.toThrow(`answer to Commit is illegal: ${why}`);
  expect(await client.disconnected).toBeInstanceOf(ProtocolError);
  await expect(client.listSnapshots()).rejects.toThrow(ProtocolError);
});

test("an answer that nobody asked for ends the connection", async () => {
  const client = await clientOf(() => `02 6200 ${FLUSHED} 02 6200`);
  await client.commit();
  expect((await client.disconnected).message).toMatch("an unasked answer is illegal");
});

test("unanswered queries are bounded", async () => {
  const client = await clientOf(() => "");
  const request = { data: hex(""), path: "", height: 0, prove: false };
  for (let count = 0; count < 1024; count++) client.query(request).catch(() => {});
  await expect(client.query(request)).rejects.toThrow("1024 queries to answer already");
});

test("the server answers nonsense with an Exception, and drops a huge length", async () => {
  const server = await serveAbci(baseApplication, { host: "127.0.0.1", port: 0 }, "socket");
  onTestFinished(() => server.close());
  const socket = connect(parseAbciAddress(server.address));
  socket.write(hex("02 2200"));
  expect(String(await once(socket, "data"))).toMatch("of a kind that ABCI 2.0 lacks");
  socket.write(hex("ffffffff0f"));
  await once(socket, "close");
});
