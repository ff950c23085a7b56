import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { connect, Socket } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { readTlsFiles } from "@quorate/runtime";
import { ManualClock, tempDir, until, WAYS_TO_SAVE } from "@quorate/testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { CallRates } from "../src/call-rates.ts";
import { call, serve } from "./serve.ts";

const batch = (count: number) => Array.from({ length: count }, () => call("echo"));

async function openSocket(url: string, options = {}) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/websocket`, options);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  return async (request: unknown) => {
    socket.send(JSON.stringify(request));
    return JSON.parse((await once(socket, "message"))[0]);
  };
}

test.each([
  [999, "999 bytes (max_body_bytes)"],
  [2 ** 22, "1048576 bytes; post a larger one by HTTP"],
])("with bodies of %i bytes, a WebSocket's limit is %s", async (maxBodyBytes, limit) => {
  const { url } = await serve({}, { config: { rpc: { maxBodyBytes } } });
  const socket = new WebSocket(`${url}/websocket`);
  await once(socket, "open");
  socket.send("x".repeat(Math.min(maxBodyBytes, 2 ** 20) + 1));
  const [code, reason] = await once(socket, "close");
  expect([code, String(reason)]).toEqual([1009, `the limit of a message is ${limit}`]);
});

describe("CORS", () => {
  async function headersFor(origins: string[], origin: string, path = "echo", method = "GET") {
    const cors = {
      corsAllowedOrigins: origins,
      corsAllowedMethods: ["GET", "POST"],
      corsAllowedHeaders: ["Content-Type"],
    };
    const { url } = await serve({}, {}, { cors });
    const headers = { origin, "access-control-request-method": "POST" };
    return (await fetch(`${url}/${path}`, { method, headers })).headers;
  }

  test.each([
    [[], "https://a.test", null],
    [["*"], "https://a.test", "*"],
    [["https://A.test"], "https://a.test", "https://a.test"],
    [["https://a.test"], "https://a.test.b.test", null],
    [["https://a.test"], "http://a.test", null],
    [["https://*.a.test"], "https://app.a.test", "https://app.a.test"],
    [["https://*.a.test"], "https://nota.test", null],
  ])("with %j, %s is allowed as %s", async (origins, origin, allowed) => {
    expect((await headersFor(origins, origin)).get("access-control-allow-origin")).toBe(allowed);
  });

  test("a preflight gets the methods and headers, and a page can read an error", async () => {
    const origin = "https://a.test";
    expect(Object.fromEntries(await headersFor([origin], origin, "", "OPTIONS"))).toMatchObject({
      "access-control-allow-origin": origin,
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "Content-Type",
      vary: "Origin",
    });
    const refused = await headersFor([origin], origin, "nothing");
    expect(refused.get("access-control-allow-origin")).toBe(origin);
  });
});

describe("TLS", () => {
  function certificate() {
    const [cert, key] = ["cert.pem", "key.pem"].map((name) => join(tempDir(), name));
    const names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
    const request = ["req", "-x509", "-newkey", "ed25519", "-nodes", ...names];
    execFileSync("openssl", [...request, "-out", cert, "-keyout", key], { stdio: "ignore" });
    return { tls: { cert, key }, ca: readFileSync(cert) };
  }

  async function read(url: string, options: object) {
    const [response] = await once(get(`${url}/echo`, { agent: false, ...options }), "response");
    return JSON.parse(await text(response));
  }

  test("calls and WebSockets work over it, and not without it", async () => {
    const { tls, ca } = certificate();
    // As PowerShell saves it.
    writeFileSync(tls.cert, `\ufeff${ca}`.replaceAll("\n", "\r\n"), "utf16le");
    const { url } = await serve({}, {}, { tls });
    await expect(fetch(`${url.replace("https", "http")}/echo`)).rejects.toThrow();
    expect((await read(url, { ca })).result).toEqual({});
    const headers = { connection: "upgrade", upgrade: "h2c" };
    expect((await read(url, { ca, headers })).result).toEqual({});
    expect((await (await openSocket(url, { ca }))(call("echo"))).result).toEqual({});
  });

  test("an unfinished handshake counts as a connection, and does not hold up a stop", async () => {
    const { tls, ca } = certificate();
    const config = { rpc: { maxOpenConnections: 1 } };
    const { url, open, stop } = await serve({}, { config }, { tls });
    const silent = open().resume();
    await once(silent, "connect");
    expect((await read(url, { ca })).error.data).toContain("max_open_connections");
    await stop();
    await until(() => silent.destroyed);
  });

  test("localhost has no second door", async () => {
    const extras = { tls: certificate().tls, address: { host: "localhost", port: 0 } };
    const { address } = await serve({}, {}, extras);
    await expect(once(connect(address.port, "::1"), "connect")).rejects.toThrow();
  });

  test.each(WAYS_TO_SAVE)("its files may be saved %s", async (_, save) => {
    const { tls, ca } = certificate();
    for (const file of [tls.cert, tls.key]) writeFileSync(file, save(readFileSync(file, "utf8")));
    expect(readTlsFiles("rpc", tls).cert).toBe(String(ca));
  });

  test("wrong files stop the start, by name", async () => {
    const [{ tls }, other] = [certificate(), certificate()];
    const start = (files: object) => serve({}, {}, { tls: { ...tls, ...files } });
    await expect(start({ key: `${tls.key}.gone` })).rejects.toThrow(
      /rpc.tls_key_file: .*gone: no such file/,
    );
    await expect(start({ cert: tls.key })).rejects.toThrow("expected a certificate in PEM form");
    await expect(start({ key: other.tls.key })).rejects.toThrow("are no usable pair");
  });
});

describe("the rate of calls", () => {
  const limited = (clock: ManualClock) =>
    serve({}, { clock, config: { rpc: { maxCallsPerSecond: 3 } } });

  /** The connections stay on loopback; the server is only told otherwise. */
  function seemRemote() {
    const spy = vi
      .spyOn(Socket.prototype, "_getpeername")
      .mockReturnValue({ address: "192.0.2.1" });
    onTestFinished(() => spy.mockRestore());
  }

  test("loopback has no limit", async () => {
    const { post } = await limited(new ManualClock());
    for (let count = 0; count < 3; count++) expect(await post(batch(1000))).toHaveLength(1000);
  });

  test("a batch runs whole, and later calls wait until it is paid for", async () => {
    seemRemote();
    const clock = new ManualClock();
    const { post, send } = await limited(clock);
    expect((await post(batch(8))).filter(({ result }) => result)).toHaveLength(8);
    await clock.advance(1000);
    const refused = await send(call("echo"));
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "1"]);
    expect((await refused.json()).error.data).toContain("3 a second (max_calls_per_second)");
    await clock.advance(1000);
    expect((await post(call("echo"))).result).toEqual({});
  });

  test("WebSockets share the limit with HTTP, and a refusal has its call's id", async () => {
    seemRemote();
    const clock = new ManualClock();
    const { url, post } = await limited(clock);
    const ask = await openSocket(url);
    await post(batch(2));
    expect((await ask(call("echo"))).result).toEqual({});
    const error = { data: expect.stringContaining("max_calls_per_second") };
    expect(await ask(call("echo", {}, "mine"))).toMatchObject({ id: "mine", error });
    await clock.advance(400);
    expect((await ask(call("echo"))).result).toEqual({});
  });

  test.each([
    ["192.0.2.1", "192.0.2.2", false],
    ["192.0.2.1", "::ffff:192.0.2.1", true],
    ["2001:db8::1", "2001:db8::2:3", true],
    ["2001:db8::1", "2001:db8:0:1::1", false],
    ["::1", "::1", false],
    ["::ffff:127.0.0.2", "::ffff:127.0.0.2", false],
  ])("%s and %s share a limit: %s", (first, second, shared) => {
    const rates = new CallRates(1, new ManualClock());
    expect(rates.admit(first)).toBeUndefined();
    expect(rates.admit(second) !== undefined).toBe(shared);
  });
});
