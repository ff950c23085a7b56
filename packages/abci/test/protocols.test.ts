import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ABCIDefinition } from "@quorate/proto/abci";
import { systemClock } from "@quorate/runtime";
import { freePort, tempDir, until } from "@quorate/testkit";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  ApplicationAway,
  ApplicationException,
  baseApplication,
  ExternalApplication,
  parseAbciAddress,
  serveAbci,
  txResult,
} from "../src/index.ts";

const blank = (call) => ABCIDefinition.methods[call].requestType.decode(new Uint8Array());
const CALLS = Object.keys(baseApplication);

describe.each([
  ["socket", "tcp"],
  ["socket", "unix"],
  ["grpc", "tcp"],
  ["grpc", "unix"],
])("%s over %s", (protocol, kind) => {
  async function newAddress() {
    return kind === "tcp"
      ? { host: "127.0.0.1", port: await freePort() }
      : { path: join(tempDir(), "app.sock") };
  }

  async function serve(calls, address) {
    const server = await serveAbci({ ...baseApplication, ...calls }, address, protocol);
    onTestFinished(() => server.close());
    return server;
  }

  async function pair(calls = {}) {
    const address = await newAddress();
    const server = await serve(calls, address);
    const client = new ExternalApplication(address, protocol, systemClock);
    onTestFinished(() => client.disconnect());
    await client.connect();
    return { address, server, client };
  }

  test("each call reaches its own method, and brings back its answer", async () => {
    const heard = [];
    const recording = (call) => (request) => heard.push(call) && baseApplication[call](request);
    const { client } = await pair(Object.fromEntries(CALLS.map((call) => [call, recording(call)])));
    for (const call of CALLS) {
      expect(await client[call](blank(call))).toEqual(baseApplication[call](blank(call)));
    }
    expect(heard).toEqual(CALLS);
    expect(heard).toHaveLength(14);
  });

  test("a message above gRPC's usual 4 MiB passes both ways", async () => {
    const { client } = await pair({ checkTx: ({ tx }) => txResult({ data: tx }) });
    const tx = Buffer.alloc(5_000_000, "abcdefg");
    expect(tx.equals((await client.checkTx({ tx, type: 0 })).data)).toBe(true);
  });

  test("a throw fails that call alone", async () => {
    const { client } = await pair({ query: () => Promise.reject(new Error("no such table")) });
    const asking = client.query(blank("query"));
    await expect(asking).rejects.toThrow(ApplicationException);
    await expect(asking).rejects.toThrow("no such table");
    expect((await client.info(blank("info"))).lastBlockHeight).toBe(0);
  });

  test("a query that hangs holds up no other connection, and fails when the server goes", async () => {
    const { client, server } = await pair({ query: () => new Promise(() => {}) });
    const asking = client.query(blank("query")).catch((error) => error);
    expect(await client.commit()).toEqual({ retainHeight: 0 });
    expect(client.oldestUnanswered.call).toBe("Query");
    await server.close();
    expect(await asking).toBeInstanceOf(ApplicationAway);
  });

  test("an idle client notices a restart, and asks nothing until it connects again", async () => {
    const { client, server, address } = await pair();
    await server.close();
    await serve({ commit: () => ({ retainHeight: 7 }) }, address);
    expect(await client.disconnected).toBeInstanceOf(ApplicationAway);
    await expect(client.commit()).rejects.toThrow(ApplicationAway);
    await client.connect();
    expect(await client.commit()).toEqual({ retainHeight: 7 });
  });

  test("after a reconnection, Info waits for the Commit that was left running", async () => {
    let [height, finish] = [0];
    const { client, address } = await pair({
      info: () => ({ ...baseApplication.info(), lastBlockHeight: height }),
      async commit() {
        await new Promise((resolve) => (finish = resolve));
        return { retainHeight: height++ };
      },
    });
    client.commit().catch(() => {});
    await until(() => finish);
    await client.connect();
    const info = client.info(blank("info"));
    // These round trips give the server time to answer too early.
    const witness = new ExternalApplication(address, protocol, systemClock);
    await witness.connect();
    witness.disconnect();
    finish();
    expect((await info).lastBlockHeight).toBe(1);
  });

  test("an absent server, and one that speaks the other protocol, cannot be connected to", async () => {
    const address = await newAddress();
    const other = protocol === "grpc" ? "socket" : "grpc";
    const client = new ExternalApplication(address, other, systemClock);
    await expect(client.connect()).rejects.toThrow(/ECONNREFUSED|ENOENT/);
    await serve({}, address);
    await expect(client.connect()).rejects.toThrow(ApplicationAway);
  });

  test("a second server leaves the first its address", async () => {
    const { client, address } = await pair();
    await expect(serve({}, address)).rejects.toThrow(/cannot listen on .*already in use/);
    await client.connect();
  });
});

test("a killed server's socket file is replaced, and no other file is", async () => {
  const [path, notes] = [join(tempDir(), "app.sock"), join(tempDir(), "notes")];
  const code = "net.createServer().listen(process.argv[1], () => process.kill(process.pid, 9))";
  await once(spawn(process.execPath, ["-e", code, path]), "exit");
  const server = await serveAbci(baseApplication, { path }, "socket");
  await server.close();
  expect(server.address).toBe(`unix://${path}`);

  writeFileSync(notes, "keep me");
  await expect(serveAbci(baseApplication, { path: notes }, "socket")).rejects.toThrow("cannot");
  expect(readFileSync(notes, "utf8")).toBe("keep me");
});

test.each(["", "unix://", `unix:///${"a".repeat(110)}`, "http://127.0.0.1:1", "tcp://host"])(
  "%j is no address",
  (text) => expect(() => parseAbciAddress(text)).toThrow(/^expected .*, got "/),
);
