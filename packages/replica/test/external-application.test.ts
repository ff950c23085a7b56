import { baseApplication, ExternalApplication, serveAbci, txResult } from "@quorate/abci";
import { systemClock } from "@quorate/runtime";
import { freePort, ManualClock, testContext, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { AppConnection } from "../src/app/connection.ts";
import { Supervisor } from "../src/app/supervisor.ts";

async function external(calls, protocol = "socket", clock = systemClock) {
  const address = { host: "127.0.0.1", port: await freePort() };
  const server = await serveAbci({ ...baseApplication, ...calls }, address, protocol);
  const application = new ExternalApplication(address, protocol, clock);
  onTestFinished(() => server.close());
  onTestFinished(() => application.disconnect());
  return { server, application, app: new AppConnection(application, clock) };
}

const batchOf = (length) => ({
  txs: Array.from({ length }, (_, index) => Uint8Array.of(index)),
  recheck: false,
  atHeight: undefined,
});

test.each([
  ["socket", 64],
  ["grpc", 1],
])("over %s, Commit waits for the %i checks in flight and ends the batch", async (protocol, n) => {
  const heard = [];
  let committed = null;
  const { app, application } = await external(
    {
      checkTx({ tx }) {
        committed ??= app.commit(1);
        heard.push(tx[0]);
        return txResult({ code: tx[0] });
      },
      commit: () => ({ retainHeight: heard.push("commit") }),
    },
    protocol,
  );
  await application.connect();
  const { results, height } = await app.check(batchOf(200));
  await committed;
  const first = Array.from({ length: n }, (_, index) => index);
  expect([height, results.map(({ code }) => code)]).toEqual([0, first]);
  expect(heard).toEqual([...first, "commit"]);
  expect((await app.check(batchOf(200))).results).toHaveLength(200);
});

test.each(["socket", "grpc"])(
  "over %s, an Exception refuses a transaction, and a lost connection does not",
  async (protocol) => {
    const { app, application, server } = await external(
      {
        checkTx({ tx }) {
          if (tx[0] === 1) throw new Error("cannot parse it");
          if (tx[0] === 64) void server.close();
          return txResult();
        },
      },
      protocol,
    );
    await application.connect();
    const { results } = await app.check(batchOf(100));
    expect(results.map(({ code }) => code)).toEqual([0, 1, ...Array(62).fill(0)]);
    expect(results[1].log).toMatch("cannot parse it");
    await expect(app.check(batchOf(1))).rejects.toThrow("the application failed in CheckTx");
  },
);

test.each(["ProcessProposal", "VerifyVoteExtension"])("%s needs a verdict", async (call) => {
  const app = new AppConnection(baseApplication, systemClock);
  await expect(app.call(call, () => ({ status: 0 }))).rejects.toThrow(
    `the application's answer to ${call} is illegal: its status is 0, neither ACCEPT nor REJECT`,
  );
});

test("a call that hangs makes the node unready by name, and does not hold up its stop", async () => {
  const clock = new ManualClock();
  const context = testContext({ clock });
  let release = null;
  const commit = () => new Promise((resolve) => (release = () => resolve({ retainHeight: 0 })));
  const { app, application } = await external({ commit }, "socket", clock);
  async function start() {
    const call = app.commit(1).catch(() => {});
    return { readiness: () => ({ ready: true }), stop: () => call };
  }
  const supervisor = new Supervisor(context, { application, signer: undefined, start });
  await until(() => release);
  await clock.advance(9000);
  expect(supervisor.readiness()).toEqual({ ready: true });
  await clock.advance(3000);
  const why = "the application has not answered Commit for 12 s";
  expect(supervisor.readiness()).toEqual({ ready: false, why });
  expect(context.logs.at(-1).msg).toMatch("has not answered Commit");

  await Promise.all([supervisor.stop(), clock.advance(1000)]);
  expect([context.failures, clock.pendingTimers]).toEqual([[], 0]);
  release();
});
