import { systemClock } from "@quorate/runtime";
import { freePort } from "@quorate/testkit";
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

test("a gRPC connection that carries no call for hours stays open", async () => {
  const { client } = await pair("grpc");
  const timers = ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"];
  vi.useFakeTimers({ toFake: timers });
  onTestFinished(() => void vi.useRealTimers());
  await client.connect();
  await vi.advanceTimersByTimeAsync(3 * 60 * 60 * 1000);
  expect(await client.listSnapshots()).toEqual({ snapshots: [] });
  client.disconnect();
  expect(vi.getTimerCount()).toBe(0);
});
