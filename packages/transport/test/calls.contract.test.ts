import { MempoolDefinition } from "@quorate/proto/mempool";
import { freePort, ManualClock, until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { CallError, createLocalSite } from "../src/index.ts";
import { loopback, recorder, siteCredentials, siteWith } from "./sites.ts";

async function overGrpc(tls?) {
  const address = loopback(await freePort());
  const server = await siteWith({ laddr: address, tls });
  return { server, client: (await siteWith({ mempool: address, tls })).connect(MempoolDefinition) };
}

const inProcess = (site) => ({ server: site, client: site.connect(MempoolDefinition) });

const kinds = {
  "a local site": async () => inProcess(createLocalSite()),
  "an open site without addresses": async () => inProcess(await siteWith({})),
  gRPC: () => overGrpc(),
  "gRPC over TLS": () => overGrpc(siteCredentials()),
};

const welcome = (cursor) => ({ sum: { $case: "welcome", value: { cursor } } });
const checked = (height) => ({ sum: { $case: "checked", value: { results: [], height } } });
const numbers = (count) => Array.from({ length: count }, (_, index) => index);

describe.each(Object.entries(kinds))("calls through %s", (_, setUp) => {
  async function serving(implementation) {
    const { server, client } = await setUp();
    return { server, client, withdraw: server.serve(MempoolDefinition, implementation) };
  }

  async function attached() {
    const [near, far] = [recorder(), recorder()];
    let accepted: unknown;
    const parts = await serving({
      attach(stream) {
        accepted = stream;
        return far.handlers;
      },
    });
    const nearStream = parts.client.attach(near.handlers);
    return { ...parts, near, far, nearStream, farStream: await until(() => accepted) };
  }

  test("a request gets its reply, never from within the call", async () => {
    let called = false;
    const { client } = await serving({
      submit({ txs }) {
        called = true;
        return { admissions: txs.map((tx) => ({ refusal: `${tx[0]}` })) };
      },
    });
    const reply = client.submit({ txs: [Uint8Array.of(7)], skipResults: false });
    expect(called).toBe(false);
    expect(await reply).toEqual({ admissions: [{ refusal: "7" }] });
  });

  test("errors keep their code and text, and any other is internal", async () => {
    let failure: Error;
    const { client } = await serving({ size: () => Promise.reject(failure) });
    const message = "100% wrong\né";
    for (const code of ["unavailable", "deadline", "not-found", "invalid", "exhausted"]) {
      failure = new CallError(code, message);
      await expect(client.size({})).rejects.toMatchObject({ name: "CallError", code, message });
    }
    failure = new TypeError("a bug");
    await expect(client.size({})).rejects.toMatchObject({ code: "internal", message: "a bug" });
    failure = new CallError("invalid", "\ud800".repeat(100_000));
    await expect(client.size({})).rejects.toMatchObject({ code: "invalid" });
  });

  test("an unanswered call ends at its deadline", async () => {
    const { client } = await serving({ size: () => new Promise(() => {}) });
    await expect(client.size({}, { deadlineMs: 30 })).rejects.toMatchObject({ code: "deadline" });
  });

  test("a service is unavailable before it is served and after, and can return", async () => {
    const { server, client } = await setUp();
    const early = recorder();
    client.attach(early.handlers);
    await expect(client.size({})).rejects.toMatchObject({ code: "unavailable" });
    await until(() => early.closes.length);
    expect(early.closes).toMatchObject([{ code: "unavailable" }]);
    for (const count of [1, 2]) {
      const withdraw = server.serve(MempoolDefinition, { size: () => ({ count, bytes: 0 }) });
      expect(await client.size({})).toEqual({ count, bytes: 0 });
      withdraw();
      await expect(client.size({})).rejects.toMatchObject({ code: "unavailable" });
    }
  });

  describe.each([
    ["near", "far", checked, "height"],
    ["far", "near", welcome, "cursor"],
  ])("from the %s end to the %s", (from, to, make, field) => {
    test("messages arrive in order, and before a clean close", async () => {
      const ends = await attached();
      const stream = ends[`${from}Stream`];
      for (const index of numbers(500)) stream.send(make(index));
      stream.close();
      stream.close();
      expect(stream.send(make(500))).toBe(false);
      expect([ends[to].messages, ends[from].closes]).toEqual([[], []]);
      await until(() => ends.near.closes.length && ends.far.closes.length);
      expect(ends[to].messages.map(({ sum }) => sum.value[field])).toEqual(numbers(500));
      expect([ends.near.closes, ends.far.closes]).toEqual([[undefined], [undefined]]);
    });

    test("a sender is asked to wait, and told when to go on", async () => {
      const ends = await attached();
      while (ends[`${from}Stream`].send(make(1)));
      expect(ends[from].drains).toBe(0);
      await until(() => ends[from].drains === 1);
      expect(ends[`${from}Stream`].send(make(1))).toBe(true);
    });

    test("a sender that will not wait is closed as exhausted", async () => {
      const ends = await attached();
      for (const index of numbers(10_000)) ends[`${from}Stream`].send(make(index));
      await until(() => ends.near.closes.length && ends.far.closes.length);
      expect(ends[from].closes).toMatchObject([{ code: "exhausted" }]);
    });

    test("a handler that throws closes the stream, and hears no more", async () => {
      const ends = await attached();
      let calls = 0;
      ends[to].handlers.message = () => {
        calls++;
        throw new CallError("invalid", "no");
      };
      for (const index of numbers(3)) ends[`${from}Stream`].send(make(index));
      await until(() => ends.near.closes.length && ends.far.closes.length);
      expect(ends[to].closes).toMatchObject([{ code: "invalid", message: "no" }]);
      expect(ends[from].closes).toHaveLength(1);
      expect(calls).toBe(1);
    });
  });

  test("withdrawing a service closes its streams at both ends", async () => {
    const { near, far, withdraw } = await attached();
    withdraw();
    await until(() => near.closes.length && far.closes.length);
    expect([...near.closes, ...far.closes].map(({ code }) => code)).toEqual([
      "unavailable",
      "unavailable",
    ]);
  });
});

test("a local site answers while its clock stands still, and its deadlines follow it", async () => {
  const clock = new ManualClock();
  const { server, client } = inProcess(createLocalSite({ clock }));
  const reply = { count: 1, bytes: 2 };
  server.serve(MempoolDefinition, { size: () => reply, submit: () => new Promise(() => {}) });
  expect(await client.size({})).toBe(reply);
  let code: string | undefined;
  client.submit({}).catch((error) => (code = error.code));
  await clock.advance(9999);
  expect(code).toBeUndefined();
  await clock.advance(1);
  expect(code).toBe("deadline");
});

test("services that keep calling each other let timers run", async () => {
  const { server, client } = inProcess(createLocalSite());
  server.serve(MempoolDefinition, { size: () => ({}) });
  let fired = false;
  setTimeout(() => (fired = true));
  for (let calls = 0; !fired && calls < 1_000_000; calls++) await client.size({});
  expect(fired).toBe(true);
});
