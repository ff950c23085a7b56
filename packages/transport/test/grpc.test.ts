import { once } from "node:events";
import { connect } from "node:net";
import { Client, credentials } from "@grpc/grpc-js";
import { ChainDefinition } from "@quorate/proto/chain";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { UserError } from "@quorate/runtime";
import { freePort, ManualClock, until } from "@quorate/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { CallError } from "../src/index.ts";
import { loopback, recorder, siteCredentials, siteProcess, siteWith } from "./sites.ts";

const NONE = new Uint8Array();
const answering = (height) => ({ results: () => ({ height, response: NONE, txHashes: NONE }) });

async function replica(implementation, config = {}) {
  const address = config.laddr ?? loopback(await freePort());
  const site = await siteWith({ laddr: address, ...config });
  site.serve(ChainDefinition, implementation);
  return { ...site, address };
}

async function reader(replicas, tls?, clock?) {
  const chain = (await siteWith({ replicas, tls }, clock)).connect(ChainDefinition);
  return async (options?) => (await chain.results({ height: 1 }, options)).height;
}

test("a block of 100 MiB fits in a reply", async () => {
  const block = new Uint8Array(100 * 1024 * 1024).fill(7);
  const { address } = await replica({ block: () => ({ block }) });
  const chain = (await siteWith({ replicas: [address] })).connect(ChainDefinition);
  const reply = await chain.block({ height: 1 }, { deadlineMs: 50_000 });
  expect(Buffer.compare(reply.block, block)).toBe(0);
});

test("reads fall back to the next replica, and return to the first when it is back", async () => {
  const [first, second] = [await replica(answering(1)), await replica(answering(2))];
  const read = await reader([first.address, second.address]);
  await until(async () => (await read()) === 1);
  await first.close();
  expect(await read()).toBe(2);
  await second.close();
  await expect(read()).rejects.toMatchObject({ code: "unavailable" });
  await replica(answering(3), { laddr: first.address });
  expect(await until(() => read())).toBe(3);
});

test("a replica's own refusal is final", async () => {
  const first = await replica({ results: () => Promise.reject(new CallError("invalid", "no")) });
  const second = await replica({ results: () => new Promise(() => {}) });
  const read = await reader([first.address, second.address]);
  await expect(read()).rejects.toMatchObject({ code: "invalid" });
});

test("a silent replica is passed over, and then not asked first", async () => {
  const silent = vi.fn(() => new Promise(() => {}));
  const [first, second] = [await replica({ results: silent }), await replica(answering(2))];
  const clock = new ManualClock();
  const read = await reader([first.address, second.address], undefined, clock);
  const hedged = read({ deadlineMs: 50_000 });
  await until(() => silent.mock.calls.length);
  await clock.advance(1000);
  expect(await hedged).toBe(2);
  for (let reads = 0; reads < 5; reads++) expect(await read()).toBe(2);
  expect(silent).toHaveBeenCalledTimes(1);
});

test("a frozen process loses its streams both ways, is read around, and serves once thawed", async () => {
  const [theirs, ours] = [loopback(await freePort()), loopback(await freePort())];
  const site = await siteWith({ laddr: ours, evidence: theirs });
  const [dialled, accepted] = [recorder(), recorder()];
  const offers = vi.fn(() => accepted.handlers);
  site.serve(EvidencePoolDefinition, { offers });
  site.serve(ChainDefinition, answering(2));
  const child = await siteProcess({ laddr: theirs, evidence: ours });
  const read = await reader([theirs, ours]);
  site.connect(EvidencePoolDefinition).offers(dialled.handlers);
  await until(async () => dialled.messages[0] && offers.mock.calls[0] && (await read()) === 1);

  child.kill("SIGSTOP");
  expect(await read()).toBe(2);
  await until(() => dialled.closes.length && accepted.closes.length);
  const late = recorder();
  site.connect(EvidencePoolDefinition).offers(late.handlers);
  await until(() => late.closes.length);
  for (const { closes } of [dialled, accepted, late]) {
    expect(closes).toMatchObject([{ code: "unavailable" }]);
  }

  child.kill("SIGCONT");
  await until(async () => (await read()) === 1);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("closing a site ends its calls, and refuses later ones", async () => {
  const results = vi.fn(() => new Promise(() => {}));
  const { address } = await replica({ results });
  const site = await siteWith({ replicas: [address] });
  const chain = site.connect(ChainDefinition);
  const pending = chain.results({ height: 0 }).catch(({ code }) => code);
  await until(() => results.mock.calls.length);
  await site.close();
  expect(await pending).toBe("unavailable");
  await expect(chain.results({ height: 0 })).rejects.toMatchObject({ code: "unavailable" });
});

test("a malformed request is invalid, and the server goes on", async () => {
  const { address } = await replica(answering(1));
  const raw = new Client(`127.0.0.1:${address.port}`, credentials.createInsecure(), {
    "grpc.enable_http_proxy": 0,
  });
  onTestFinished(() => raw.close());
  const asIs = (bytes) => bytes;
  const error = await new Promise((resolve) => {
    raw.makeUnaryRequest("/quorate.chain.Chain/Results", asIs, asIs, Buffer.of(8, 255), resolve);
  });
  expect(error.message).toMatch(/INVALID_ARGUMENT: malformed message/);
  expect(await (await reader([address]))()).toBe(1);
});

test("a proxy named in the environment is not used", async () => {
  const { address } = await replica(answering(1));
  const notAProxy = await replica(answering(2));
  vi.stubEnv("grpc_proxy", `http://127.0.0.1:${notAProxy.address.port}`);
  vi.stubEnv("no_grpc_proxy", "none");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await (await reader([address]))()).toBe(1);
});

test("with TLS, each end demands a certificate from the site's authority", async () => {
  const [ours, theirs] = [siteCredentials(), siteCredentials()];
  const { address } = await replica(answering(1), { tls: ours });
  expect(await (await reader([address], ours))()).toBe(1);
  const strangers = [
    await reader([address]),
    await reader([address], { ...theirs, ca: ours.ca }),
    await reader([address], { ...ours, ca: theirs.ca }),
    await reader([{ ...address, host: "localhost" }], ours),
  ];
  for (const read of strangers) await expect(read()).rejects.toMatchObject({ code: "unavailable" });
});

test("a connection that never begins its TLS handshake is closed", async () => {
  const { address } = await replica({}, { tls: siteCredentials() });
  const silent = connect(address).resume();
  onTestFinished(() => void silent.destroy());
  expect(await once(silent, "close")).toEqual([false]);
});

test("a site that cannot start says why", async () => {
  const { address } = await replica({});
  const [tls, other] = [siteCredentials(), siteCredentials()];
  for (const [config, message] of [
    [{ laddr: address }, new RegExp(`127.0.0.1:${address.port}.*in use`)],
    // The port is taken, so nothing would be opened to the network even without the guard.
    [{ laddr: { ...address, host: "0.0.0.0" } }, /0\.0\.0\.0.*site\.tls/],
    [{ tls: { ...tls, ca: `${tls.ca}-missing` } }, /site.tls_ca_file.*ca-missing/],
    [{ tls: { ...tls, ca: tls.key } }, /expected a certificate/],
    [{ tls: { ...tls, key: other.key } }, /no usable pair/],
    [{ natsUrl: "nats://" }, /expected a URL/],
  ]) {
    const error = await siteWith(config).catch((error) => error);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(message);
  }
});
