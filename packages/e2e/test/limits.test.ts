// Input far past each limit of docs/limits.md, at a process that could not hold it.
import { appendFileSync, writeFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { connect as connectHttp2 } from "node:http2";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { generatePrivateKey } from "@quorate/crypto";
import { freePorts, tempDir, testContext } from "@quorate/testkit";
import { Channel, createPeerNetwork } from "@quorate/transport";
import { expect, onTestFinished, test } from "vitest";
import { CAPPED_NODE, capped, listenInTest, pourInto, startCapped } from "./support/capped.ts";
import { edit, refusal, run } from "./support/command.ts";
import { openSocket, send } from "./support/json-rpc.ts";
import { initHome } from "./support/node.ts";
import { eventually, heightAt, reach, rpc } from "./support/rpc.ts";

const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
const emptyLists = (count) => `[${"[],".repeat(count)}[]]`;
/** The longest length that a varint of four bytes can give, which is 256 MiB. */
const HUGE_LENGTH = [0xff, 0xff, 0xff, 0x7f];
const logs = (node, pattern) => node.whileAlive(eventually(() => pattern.test(node.stderr)));

test.runIf(process.platform === "linux")("the cap stops a process that hoards", async () => {
  const hoard = "Array.from({ length: 16 }, () => Buffer.alloc(2 ** 27))";
  const { stderr } = await run("sh", [...CAPPED_NODE.slice(1), "-e", hoard]);
  expect(stderr).toMatch(/allocation failed/i);
});

async function overwhelmGateway(url) {
  const refusalOf = async (body) => (await send(url, { method: "POST", body })).error.data;
  expect(await refusalOf(nested(2_000_000))).toMatch("more than 64 levels of nesting");
  expect(await refusalOf(emptyLists(1_000_000))).toMatch("more than 500000 values");
  const evidence = await send(`${url}/broadcast_evidence?evidence={"a":${nested(100_000)}}`);
  expect(evidence.error.data).toMatch("evidence: expected an object");
  const query = `${"(".repeat(400_000)}tx.height=1`;
  const subscribe = { jsonrpc: "2.0", id: 1, method: "subscribe", params: { query } };
  const socket = await openSocket(url);
  expect((await socket.ask(subscribe)).error.data).toMatch(/query length/);
  const deep = await socket.ask({ ...subscribe, params: JSON.parse(nested(100)) });
  expect(deep.error.data).toMatch("more than 64 levels of nesting");

  const head = "POST / HTTP/1.1\r\nHost: test\r\n";
  for (const start of [`${head}X: x`, `${head}Transfer-Encoding: chunked\r\n\r\nffffffffff\r\n`]) {
    await pourInto(connect(new URL(url).port, "127.0.0.1").resume(), start);
  }
}

async function sendAsPeer(url, port, payload) {
  const { id, network: chainId } = (await rpc(url, "status")).node_info;
  const p2p = { laddr: undefined, persistentPeers: [{ id, host: "127.0.0.1", port }] };
  const identity = { chainId, nodeKey: generatePrivateKey(), channels: [Channel.consensus] };
  const network = createPeerNetwork(identity, testContext({ config: { p2p } }));
  await new Promise((disconnected) => {
    const connected = (link) => link.send(Channel.consensus, payload);
    network.start({ connected, disconnected, received() {}, drained() {} });
  });
  await network.stop();
}

async function overwhelmSiteCall(port) {
  const session = connectHttp2(`http://127.0.0.1:${port}`).on("error", () => {});
  onTestFinished(() => session.destroy());
  const call = session.request({
    ":method": "POST",
    ":path": "/quorate.chain.Chain/Status",
    "content-type": "application/grpc",
  });
  void pourInto(call, [0, 0x7f, 0xff, 0xff, 0xff]);
  const answer = await new Promise((resolve) => call.once("response", resolve));
  session.destroy();
  return decodeURIComponent(answer["grpc-message"]);
}

test("a node refuses what clients, peers and its site send past the limits, and goes on", async () => {
  const [home, [rpcPort, p2pPort, sitePort]] = [await initHome(), await freePorts(3)];
  appendFileSync(join(home, "config/config.toml"), `\n[site]\nladdr = "127.0.0.1:${sitePort}"\n`);
  const flags = ["--rpc-laddr", `127.0.0.1:${rpcPort}`, "--p2p-laddr", `127.0.0.1:${p2pPort}`];
  const [node, url] = [
    startCapped("node", "--home", home, ...flags),
    `http://127.0.0.1:${rpcPort}`,
  ];
  await node.whileAlive(reach(url, 1));
  await node.whileAlive(overwhelmGateway(url));

  const emptyVotes = Buffer.alloc(7 << 20, Uint8Array.of(0x0a, 0));
  const votesOf7MiB = Uint8Array.of(0x1a, 0x80, 0x80, 0xc0, 0x03);
  await node.whileAlive(sendAsPeer(url, p2pPort, Buffer.concat([votesOf7MiB, emptyVotes])));
  await logs(node, /a message has too many fields/);
  const startOfGroup = 0x7b;
  await node.whileAlive(sendAsPeer(url, p2pPort, Buffer.alloc(1 << 20, startOfGroup)));
  await logs(node, /a consensus message is not valid protobuf/);

  expect(await node.whileAlive(overwhelmSiteCall(sitePort))).toMatch(/larger than max.*209715200/);
  await node.whileAlive(reach(url, (await heightAt(url)) + 1));
});

test("an application's endless answer is refused by its length", async () => {
  const server = createServer((socket) => socket.once("data", () => pourInto(socket, HUGE_LENGTH)));
  const flags = ["--proxy-app", `tcp://${await listenInTest(server)}`];
  const node = startCapped("node", "--home", await initHome(), ...flags);
  await eventually(() => node.stderr.includes("above the limit of 209715200 bytes"));
});

test("a signer's endless answer is refused by its length", async () => {
  const home = await initHome();
  const path = join(home, "signer.sock");
  edit(join(home, "config/config.toml"), /^/, `priv_validator_laddr = "unix://${path}"\n`);
  const node = startCapped("node", "--home", home);
  await logs(node, /waiting for the signer/);
  await node.whileAlive(pourInto(connect(path).resume(), HUGE_LENGTH));
  await logs(node, /a message has 268435455 bytes, expected at most/);
});

const lightVerify = (url) => [
  ...["light", "verify", "--primary", url],
  ...["--trust-height", 1, "--trust-hash", "AB".repeat(32)],
];
const query = (url) => ["query", "key", "--node", url];

test.each([
  [/larger than 8388608 bytes/, lightVerify, (response) => pourInto(response, "")],
  [/more than 1000 levels/, lightVerify, (response) => response.end(nested(4_000_000))],
  [/larger than 167772160 bytes/, query, (response) => pourInto(response, "")],
  [/more than 3000000 values/, query, (response) => response.end(emptyLists(10_000_000))],
])("a command refuses a provider's answer: %s", async (why, command, answer) => {
  const address = await listenInTest(createHttpServer((_, response) => answer(response)));
  expect(await capped(...command(`http://${address}`))).toEqual(refusal(why));
});

test("a file without an end is refused", async () => {
  const why = /\/dev\/zero: the file is larger than 16777216 bytes/;
  expect(await capped("light", "check", "/dev/zero", "/dev/zero")).toEqual(refusal(why));
});

test("a small proof that would fill memory once parsed is refused", async () => {
  const file = join(tempDir(), "proof.json");
  writeFileSync(file, `{"fork":${emptyLists(10_000_000)}}`);
  expect(await capped("audit", "verify", file)).toEqual(
    refusal(/proof.json: .*more than \d+ values/),
  );
});

test("a flag's number is refused above its range, before anything is made", async () => {
  const flags = ["--out", join(tempDir(), "net"), "--validators", 1e9];
  expect(await capped("testnet", ...flags)).toEqual(refusal(/--validators.* 100\b/));
});
