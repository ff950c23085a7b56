import { ManualClock, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { JsonText, route, startRpcServer } from "../src/index.ts";
import { call, rawPost, serve } from "./serve.ts";

const MIB = 1024 * 1024;
const calls = (count: number, method: string) =>
  Array.from({ length: count }, (_, id) => call(method, {}, id));

/** A route whose calls wait until the test answers them. */
function held(weight?: "light" | "heavy") {
  const waiting = [];
  const state = { waiting, left: 0 };
  const wait = route({
    weight,
    handle: (_, caller) =>
      new Promise((resolve) => {
        waiting.push(resolve);
        caller.onGone(() => state.left++);
      }),
  });
  return Object.assign(state, { wait });
}

function large(bytes: number) {
  const text = new JsonText(JSON.stringify("x".repeat(bytes)));
  const state = { made: 0 };
  const handle = () => {
    state.made++;
    return text;
  };
  return Object.assign(state, { block: route({ weight: "heavy", handle }) });
}

test.each([
  [undefined, 4],
  ["light", 200],
] as const)("a batch of %s calls runs at once and is answered in order", async (weight, count) => {
  const { wait, waiting } = held(weight);
  const answers = (await serve({ wait })).post(calls(count, "wait"));
  await until(() => waiting.length === count);
  for (let id = count - 1; id >= 0; id--) waiting[id]({ id });
  expect(await answers).toMatchObject(waiting.map((_, id) => ({ id, result: { id } })));
});

test("a long batch of large answers arrives whole", async () => {
  const answers = await (await serve({ block: large(100_000).block })).post(calls(50, "block"));
  expect(answers.map(({ id, result }) => [id, result.length])).toEqual(
    calls(50, "block").map(({ id }) => [id, 100_000]),
  );
});

test("a batch of a thousand large blocks is made only as fast as it is read", async () => {
  const source = large(4 * MIB);
  const { open, get, context } = await serve({ block: source.block });
  const socket = open(rawPost(calls(1000, "block")));
  await until(() => source.made > 0);
  // Each round trip gives the batch several turns in which it could have run on.
  for (let trip = 0; trip < 50; trip++) await get("echo");
  expect(source.made).toBeLessThan(12);

  socket.destroy();
  await until(async () => (await context.metrics.metrics()).includes('_count{route="batch"} 1'));
  expect(source.made).toBeLessThan(12);
});

test("unread answers make heavy routes refuse until their clients leave", async () => {
  const source = large(45 * MIB);
  const small = route({ weight: "heavy", handle: () => ({}) });
  const { open, get } = await serve({ block: source.block, small });
  const socket = open(rawPost(calls(4, "block")));
  await until(() => source.made === 4);
  expect((await get("small")).error.data).toContain("answers that clients have not read");
  expect((await get("echo")).result).toEqual({});
  socket.destroy();
  await until(async () => (await get("small")).result);
});

test("heavy calls take turns, and one that gets none is refused", async () => {
  const clock = new ManualClock();
  const { wait, waiting } = held("heavy");
  const { post, get } = await serve({ wait }, { clock });
  const first = post(calls(4, "wait"));
  await until(() => waiting.length === 4);
  let refused: { error: { data: string } };
  void get("wait").then((answer) => {
    refused = answer;
  });
  await until(async () => {
    await clock.advance(10_000);
    return refused;
  });
  expect(refused.error.data).toContain("other large reads");

  const next = get("wait");
  for (const answer of waiting) answer({});
  await until(() => waiting.length === 5);
  waiting[4]({ late: true });
  expect((await next).result).toEqual({ late: true });
  expect(await first).toHaveLength(4);
});

test("too long a batch and too large a body are refused by their limit", async () => {
  const { post } = await serve(
    {},
    { config: { rpc: { maxRequestBatchSize: 3, maxBodyBytes: 999 } } },
  );
  expect(await post(calls(3, "echo"))).toHaveLength(3);
  expect((await post(calls(4, "echo"))).error).toEqual({
    code: -32600,
    message: "Invalid Request",
    data: "batch request exceeds maximum (3) allowed number of requests (max_request_batch_size)",
  });
  const padded = (bytes: number) => JSON.stringify(call("echo")).padEnd(bytes);
  expect((await post(padded(999))).result).toEqual({});
  for (const bytes of [1000, 8 * MIB]) {
    expect((await post(padded(bytes))).error.data).toContain("999 bytes (max_body_bytes)");
  }
});

test("unanswered bodies are bounded together, and small requests still pass", async () => {
  const { wait, waiting } = held();
  const { post } = await serve({ wait });
  const body = JSON.stringify(call("wait")).padEnd(4 * MIB);
  const answers = Array.from({ length: 32 }, () => post(body));
  await until(() => waiting.length === 32);
  const echo = JSON.stringify(call("echo"));
  expect((await post(echo.padEnd(MIB))).error.data).toContain("the server is busy");
  expect((await post(echo)).result).toEqual({});
  for (const answer of waiting) answer({});
  await Promise.all(answers);
  await until(async () => (await post(echo.padEnd(MIB))).result);
});

test("a connection beyond the limit is told so, and its calls do not run", async () => {
  const { wait, waiting } = held();
  const { open, get } = await serve({ wait }, { config: { rpc: { maxOpenConnections: 1 } } });
  const first = open(rawPost(call("wait")));
  await until(() => waiting.length === 1);
  expect((await get("wait")).error.data).toContain("1 connections are open (max_open_connections)");
  expect(waiting).toHaveLength(1);
  first.destroy();
  await until(async () => (await get("echo")).result);
});

test("handlers learn that their client left, also behind a pipelined request", async () => {
  const state = held();
  const socket = (await serve({ wait: state.wait })).open(rawPost(call("wait")).repeat(3));
  await until(() => state.waiting.length === 3);
  expect(state.left).toBe(0);
  socket.destroy();
  await until(() => state.left === 3);
});

test("a client that pipelines without end is cut off", async () => {
  const state = held();
  const socket = (await serve({ wait: state.wait })).open(rawPost(call("wait")).repeat(500));
  await until(() => socket.resume().destroyed);
  expect(state.waiting.length).toBeLessThanOrEqual(128);
});

test("it stops with idle, waiting and half-sent clients connected", async () => {
  const state = held();
  const { open, get, stop } = await serve({ wait: state.wait });
  const sockets = [open(), open("POST / HTTP/1.1\r\n"), open(rawPost(call("wait")))];
  await get("echo");
  await until(() => state.waiting.length === 1);
  await stop();
  await until(() => sockets.every((socket) => socket.resume().destroyed));
  expect(state.left).toBe(1);
});

test("a busy port says so", async () => {
  const { address, context } = await serve();
  context.metrics.clear();
  await expect(
    startRpcServer({ address, routes: {}, limits: context.config.rpc }, context),
  ).rejects.toThrow(`cannot listen on 127.0.0.1:${address.port}: the port is already in use`);
});
