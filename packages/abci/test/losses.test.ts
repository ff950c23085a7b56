import { once } from "node:events";
import { connect, createServer } from "node:net";
import { systemClock } from "@quorate/runtime";
import { freePort, until } from "@quorate/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { ApplicationAway, baseApplication, ExternalApplication, serveAbci } from "../src/index.ts";

async function pair(protocol, calls = {}) {
  const address = { host: "127.0.0.1", port: await freePort() };
  const server = await serveAbci({ ...baseApplication, ...calls }, address, protocol);
  const client = new ExternalApplication(address, protocol, systemClock);
  onTestFinished(() => server.close());
  onTestFinished(() => client.disconnect());
  return { server, client };
}

test.each(["socket", "grpc"])("over %s, a hang-up names the unanswered call", async (protocol) => {
  const { server, client } = await pair(protocol, {
    commit() {
      void server.close();
      return { retainHeight: 0 };
    },
  });
  await client.connect();
  await expect(client.commit()).rejects.toThrow(ApplicationAway);
  expect((await client.disconnected).message).toMatch(/, with Commit unanswered$/);
});

test("a gRPC connection that carries no call for longer than grpc-js's idle limit stays open", async () => {
  const { client } = await pair("grpc");
  const timers = ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"];
  vi.useFakeTimers({ toFake: timers });
  onTestFinished(() => void vi.useRealTimers());
  await client.connect();
  await vi.advanceTimersByTimeAsync(35 * 60 * 1000);
  expect(await client.listSnapshots()).toEqual({ snapshots: [] });
  client.disconnect();
  expect(vi.getTimerCount()).toBe(0);
});

test("over gRPC, a host that restarts in the middle of a call, closing nothing, is noticed", async () => {
  let hasRestarted = false;
  const { server } = await pair("grpc", {
    commit() {
      hasRestarted = true;
      return { retainHeight: 0 };
    },
  });
  // From then on it says nothing, and resets a connection on which something new is asked.
  let isAsked = false;
  const host = createServer((socket) => {
    const app = connect(Number(server.address.split(":").at(-1)), "127.0.0.1");
    app.on("data", (bytes) => hasRestarted || socket.write(bytes));
    socket.on("data", (bytes) => (isAsked ? socket.resetAndDestroy() : app.write(bytes)));
    for (const end of [app, socket]) end.on("error", () => {}).on("close", () => app.destroy());
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void host.close());
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const address = { host: "127.0.0.1", port: host.address().port };
  const client = new ExternalApplication(address, "grpc", systemClock);
  onTestFinished(() => client.disconnect());
  await client.connect();

  const committed = client.commit();
  await until(() => hasRestarted);
  isAsked = true;
  vi.advanceTimersByTime(10_000);
  await expect(committed).rejects.toThrow(ApplicationAway);
});
