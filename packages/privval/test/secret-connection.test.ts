import { once } from "node:events";
import { createServer } from "node:net";
import { generatePrivateKey, toHex, utf8 } from "@quorate/crypto";
import { expect, test } from "vitest";
import { ByteStream, streamOf } from "../src/secret-connection/byte-stream.ts";
import { encrypted } from "../src/secret-connection/frames.ts";
import { shakeHands } from "../src/secret-connection/handshake.ts";
import { Transcript } from "../src/secret-connection/transcript.ts";
import { dial } from "./support/signers.ts";

async function socketPair() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const near = dial({ host: "127.0.0.1", port: server.address().port });
  const [far] = await once(server, "connection");
  server.close();
  return [near, far];
}

test("the transcript gives Merlin's published challenge", () => {
  const transcript = new Transcript("test protocol");
  transcript.appendMessage("some label", utf8("some data"));
  expect(toHex(transcript.challengeBytes("challenge", 32)).toLowerCase()).toBe(
    "d5a21972d0d5fe320c0d263fac7fffb8145aa640af6e9bca177c03c7efcf0615",
  );
});

test("two sides learn each other's keys, and a message may span many frames", async () => {
  const keys = [generatePrivateKey(), generatePrivateKey()];
  const sockets = await socketPair();
  const [a, b] = await Promise.all(keys.map((key, at) => shakeHands(streamOf(sockets[at]), key)));
  expect([b.remoteKey, a.remoteKey]).toEqual(keys.map((key) => key.publicKey));
  for (const length of [0, 1022, 1023, 5000]) {
    const message = Uint8Array.from({ length }, (_, index) => index % 251);
    a.stream.writeDelimited(message);
    expect(await b.stream.readDelimited(() => length)).toEqual(message);
  }
});

test("a key that its presenter does not hold is refused", async () => {
  const [near, far] = await socketPair();
  const claimed = { ...generatePrivateKey(), publicKey: generatePrivateKey().publicKey };
  shakeHands(streamOf(far), claimed).catch(() => {});
  await expect(shakeHands(streamOf(near), generatePrivateKey())).rejects.toThrow(/signature/);
});

test.each([
  ["a key of low order", [34, 10, 32, ...new Uint8Array(32)], /low order/],
  ["a short key", [3, 10, 1, 9], /malformed/],
  ["a huge length", [0xff, 0xff, 0xff, 0x7f], /at most 256/],
  ["an endless length", [0xff, 0xff, 0xff, 0xff, 0xff], /not a valid number/],
])("the handshake refuses %s", async (_, bytes, why) => {
  const [near, far] = await socketPair();
  far.on("error", () => {}).write(Uint8Array.from(bytes));
  await expect(shakeHands(streamOf(near), generatePrivateKey())).rejects.toThrow(why);
});

test("a changed or repeated frame does not decrypt", async () => {
  const key = new Uint8Array(32).fill(7);
  const frames = [];
  const over = (next) =>
    encrypted(new ByteStream(next, (bytes) => frames.push(bytes)), { send: key, receive: key });
  over().write(utf8("hello"));
  const repeating = over(async () => frames[0]);
  expect(await repeating.read(5)).toEqual(utf8("hello"));
  await expect(repeating.read(5)).rejects.toThrow(/does not decrypt/);
  frames[0][500] ^= 1;
  await expect(over(async () => frames[0]).read(5)).rejects.toThrow(/does not decrypt/);
});
