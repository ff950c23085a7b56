import { text } from "node:stream/consumers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { param, RpcError, route } from "../src/index.ts";
import { call, serve } from "./serve.ts";

describe("parameters in a URL", () => {
  test.each([
    ['tx="abcd"', { tx: "61626364" }],
    ["tx=0xabcd", { tx: "abcd" }],
    ["tx=0XABCD", { tx: "abcd" }],
    ['tx=""', { tx: "" }],
    ['tx="a=b"&tx="c"', { tx: "613d62" }],
    ['tx="%00%ff%26+"', { tx: "00ff2620" }],
    ['tx="é%5Cn%5C"%5Cu00e9%5Cud83d%5Cude00"', { tx: "c3a90a22c3a9f09f9880" }],
    ['data="ab"', { data: "6162" }],
    ["height=5", { height: 5 }],
    ['height="-5"', { height: -5 }],
    ["height=9223372036854775807", { height: Number.MAX_SAFE_INTEGER }],
    ["height=&prove=null&other=1", {}],
    ['prove=false&path="/é"', { prove: false, path: "/é" }],
    ["path=0x6162", { path: "ab" }],
  ])("%s, by GET and in a form", async (query, result) => {
    const { get, url } = await serve();
    const form = await fetch(`${url}/echo`, { method: "POST", body: query });
    expect(await get(`echo?${query}`)).toEqual({ jsonrpc: "2.0", id: -1, result });
    expect(await form.json()).toEqual({ jsonrpc: "2.0", id: -1, result });
  });

  test.each([
    ["tx=abcd", 'tx: expected "quoted text" or 0x and hex digits, got abcd'],
    ["tx=0xabc", "tx: expected"],
    ['tx="', "tx: expected"],
    ['tx="%5Cx"', "tx: expected"],
    ["height=1.5", "height: expected a 64-bit integer, got 1.5"],
    ["height=0x10", "height: expected"],
    ["height=9223372036854775808", "height: expected"],
    ["prove=1", "prove: expected true or false"],
  ])("%s is refused", async (query, data) => {
    const response = await fetch(`${(await serve()).url}/echo?${query}`);
    expect(response.status).toBe(500);
    expect((await response.json()).error).toEqual({
      code: -32602,
      message: "Invalid params",
      data: expect.stringContaining(data),
    });
  });

  test("any bytes survive percent-encoding", async () => {
    const { get } = await serve();
    await fc.assert(
      fc.asyncProperty(fc.uint8Array({ maxLength: 200, size: "max" }), async (bytes) => {
        const hex = Buffer.from(bytes).toString("hex");
        const encoded = hex.replace(/../g, (byte) => (byte === "5c" ? "%5c%5c" : `%${byte}`));
        expect((await get(`echo?tx="${encoded}"`)).result.tx).toBe(hex);
      }),
      { numRuns: 30 },
    );
  });

  test("a URL holds a large transaction", async () => {
    const tx = "ab".repeat(200_000);
    expect((await (await serve()).get(`echo?tx=0x${tx}`)).result.tx).toBe(tx);
  });
});

describe("a JSON body", () => {
  test.each([
    [
      { tx: "q80=", data: "aBcD", height: "7", prove: true },
      { tx: "abcd", data: "abcd", height: 7, prove: true },
    ],
    [["q80=", null, 7, null, "p"], { tx: "abcd", height: 7, path: "p" }],
    [null, {}],
  ])("with params %j", async (params, result) => {
    expect((await (await serve()).post(call("echo", params))).result).toEqual(result);
  });

  test.each([
    [call("echo", { tx: "not base64" }), -32602, 'tx: expected a base64 string, got "not base64"'],
    [call("echo", { data: "0xab" }), -32602, "data: expected a string of hex digits"],
    [call("echo", { height: {} }), -32602, "height: expected a 64-bit integer, got an object"],
    [call("echo", ["q80="]), -32602, "expected 5 parameters ([tx data height prove path]), got 1"],
    [call("echo", 5), -32602, "params: expected an object or an array"],
    [call("needs"), -32602, "tx: expected a base64 string, got nothing"],
    [call("echo", {}, {}), -32600, "id: expected a string or a number"],
    [{ id: 1 }, -32600, "method: expected a string"],
    ["null", -32600, "expected a request object"],
    ["[]", -32600, "the batch is empty"],
    ['{"id":', -32700, "error unmarshaling request"],
    [call("refuses"), -32603, "no such height"],
  ])("%j is refused", async (body, code, data) => {
    const { post, context } = await serve({
      needs: route({ params: { tx: param.required(param.base64) }, handle: () => ({}) }),
      refuses: route({ handle: () => Promise.reject(new RpcError("no such height")) }),
    });
    expect((await post(body)).error).toMatchObject({ code, data: expect.stringContaining(data) });
    expect(context.logs).toEqual([]);
  });

  test.each(["application/json", "application/x-www-form-urlencoded", "nonsense", ""])(
    "is read under the content type %j",
    async (type) => {
      const { post } = await serve();
      expect((await post(call("echo"), { headers: { "content-type": type } })).result).toEqual({});
    },
  );

  test.each(["0", '""', '"1"', '"\\"é"', "null", "-1.5", "12345678901234567891", "1e999"])(
    "has its id %s echoed",
    async (id) => {
      const { send } = await serve();
      const request = `{"method":"echo","params":{"path":"\\"1","height":2},"id":${id}}`;
      const answer = `{"jsonrpc":"2.0","id":${id},"result":{"height":2,"path":"\\"1"}}`;
      expect(await (await send(request)).text()).toBe(answer);
      expect(await (await send(`[${request}]`)).text()).toBe(`[${answer}]`);
    },
  );

  test.each([undefined, "light"] as const)(
    "a notification runs unanswered (%s)",
    async (weight) => {
      let runs = 0;
      const { send, post } = await serve({
        run: route({ weight, handle: () => ({ run: ++runs }) }),
      });
      expect(await (await send({ method: "run" })).text()).toBe("");
      expect(await (await send([{ method: "run" }])).text()).toBe("");
      expect(await post([{ method: "run" }, call("run")])).toMatchObject([{ result: { run: 4 } }]);
    },
  );
});

test.each(["nothing", "constructor", "__proto__", "toString"])("%s is no route", async (name) => {
  const { get, post } = await serve();
  const error = { code: -32601, message: "Method not found" };
  expect(await get(name)).toEqual({ jsonrpc: "2.0", id: -1, error });
  expect(await post(call(name))).toEqual({ jsonrpc: "2.0", id: 1, error });
});

test("whatever else is wrong with a request is a JSON-RPC error", async () => {
  const { url, open } = await serve();
  const answers = [
    await (await fetch(`${url}/%zz`)).text(),
    await (await fetch(url, { method: "DELETE" })).text(),
    await (await fetch(`${url}/echo`, { method: "POST", body: '{"height":1}' })).text(),
    (await text(open("not http\r\n\r\n"))).split("\r\n\r\n")[1],
  ];
  expect(answers.map((answer) => JSON.parse(answer).error.code)).toEqual(Array(4).fill(-32600));
});

test("a route that throws is logged, and its batch goes on", async () => {
  const { post, context } = await serve({ bug: route({ handle: () => JSON.parse("{") }) });
  expect(await post([call("bug"), 7, call("echo")])).toMatchObject([
    { error: { code: -32603 } },
    { id: null, error: { code: -32600 } },
    { result: {} },
  ]);
  expect(context.logs).toMatchObject([{ level: "error", route: "bug" }]);
});

test("the root lists the routes, and nothing that the client sent", async () => {
  const { open } = await serve();
  const page = await text(open("GET / HTTP/1.1\r\nHost: <script>\r\nConnection: close\r\n\r\n"));
  expect(page).toContain('href="./echo?tx=_&amp;data=_');
  expect(page).not.toContain("<script");
});

test("metrics are labelled by route, never by a client's text", async () => {
  const { post, get, context } = await serve();
  await post([call("echo"), call("echo"), call("echo", 5), call("invented")]);
  await get("invented");
  const metrics = await context.metrics.metrics();
  expect(metrics).toContain('quorate_rpc_calls_total{route="echo",outcome="ok"} 2');
  expect(metrics).toContain('quorate_rpc_calls_total{route="echo",outcome="error"} 1');
  expect(metrics).toContain('quorate_rpc_calls_total{route="unknown",outcome="error"} 2');
  expect(metrics).toContain('quorate_rpc_request_duration_seconds_count{route="batch"} 1');
  expect(metrics).not.toContain("invented");
});
