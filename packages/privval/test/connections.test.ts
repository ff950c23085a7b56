import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { generatePrivateKey, nodeIdOf, utf8 } from "@quorate/crypto";
import { testContext, until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import {
  CHAIN,
  connectedNode,
  honest,
  KEY,
  OTHER_KEY,
  startNode,
  tcp,
  unix,
  vote,
} from "./support/node.ts";
import { answerWith, dial, dialAsSigner, refusal } from "./support/signers.ts";

const votesAskedOf = (remote) => remote.requests.filter((it) => it.$case === "signVoteRequest");

describe("the key", () => {
  test("a first start waits for it, and a later one does not", async () => {
    const first = await startNode(await tcp());
    expect(first.signer).toBeUndefined();
    expect(first.why()).toMatch(/no signer is connected/);
    await first.admit();
    await first.ready();
    await first.stop();
    expect(first.clock.pendingTimers).toBe(0);

    const second = await startNode(first.address, { disk: first.disk });
    expect([...second.signer.publicKey.bytes]).toEqual([...KEY.publicKey.bytes]);
    expect(second.why()).toBe("no signer is connected");
    await dialAsSigner(second.address, answerWith(OTHER_KEY, CHAIN)).closed;
    expect(second.why()).toMatch(/holds the key of validator .* remove .*remote_signer.json/);
  });

  test("a signer of another chain is refused", async () => {
    const node = await startNode(await tcp());
    const error = { code: 0, description: "unable to provide pubkey" };
    await dialAsSigner(node.address, () => ({ $case: "pubKeyResponse", value: { error } })).closed;
    expect(node.why()).toContain(`is it set up for the chain id ${CHAIN}?`);
    expect(node.signer).toBeUndefined();
  });

  test.each([
    ["{", /remote_signer.json: /],
    ['{"format_version":2}', /a later release/],
  ])("the file %s stops the start", async (text, why) => {
    const { disk } = testContext();
    await disk.replace("data/remote_signer.json", utf8(text));
    await expect(startNode(await tcp(), { disk })).rejects.toThrow(why);
  });
});

describe("a signer that goes away", () => {
  test("a vote in flight is asked again when it comes back", async () => {
    const { node, remote } = await connectedNode();
    remote.answer = () => remote.socket.destroy();
    const signing = node.signer.signVote(CHAIN, vote());
    await until(() => node.why()?.includes("lost a signer"));
    await node.clock.advance(4000);
    const back = await node.admit();
    await signing;
    expect(votesAskedOf(back)).toHaveLength(1);
  });

  test("the replica waits for it only once", async () => {
    const { node, remote } = await connectedNode();
    remote.socket.destroy();
    await until(node.why);
    const first = node.signer.signVote(CHAIN, vote()).catch((error) => error.name);
    await node.clock.advance(5000);
    expect(await first).toBe("SignerUnavailable");
    await expect(node.signer.signVote(CHAIN, vote({ height: 6 }))).rejects.toThrow(/no signer/);
  });

  test("a stop does not wait for it", async () => {
    const { node, remote } = await connectedNode();
    remote.socket.destroy();
    await until(node.why);
    const signing = node.signer.signVote(CHAIN, vote()).catch((error) => error.name);
    await node.clock.advance(1);
    await node.stop();
    expect(await signing).toBe("SignerUnavailable");
    expect(node.clock.pendingTimers).toBe(0);
  });

  test("pings notice one that has fallen silent", async () => {
    const { node, remote } = await connectedNode();
    remote.answer = () => new Promise(() => {});
    await node.clock.advance(1000);
    await until(() => remote.requests.at(-1).$case === "pingRequest");
    await node.clock.advance(10_000);
    expect(node.why()).toMatch(/no answer in 10 s/);
  });
});

describe("strangers", () => {
  test("idle connections are bounded, time out, and keep no signer out", async () => {
    const node = await startNode(await tcp());
    const idlers = Array.from({ length: 40 }, () => dial(node.address).resume());
    const open = () => idlers.filter((socket) => !socket.closed).length;
    await until(() => open() === 16);
    await node.clock.advance(10_000);
    await until(() => open() === 0);

    idlers.push(...Array.from({ length: 17 }, () => dial(node.address).resume()));
    await until(() => open() === 16);
    await node.admit();
    expect((await node.signer.signVote(CHAIN, vote())).signature).toHaveLength(64);
  });

  test("naming the key displaces no signer, and only a few may wait", async () => {
    const { node, remote } = await connectedNode();
    const others = [];
    for (let count = 0; count < 6; count++) others.push(await node.admit());
    await Promise.all(others.slice(0, 3).map(({ closed }) => closed));
    await node.signer.signVote(CHAIN, vote());
    remote.answer = () => refusal("conflicting data");
    await expect(node.signer.signVote(CHAIN, vote({ height: 6 }))).rejects.toThrow(/conflicting/);
    expect(others.flatMap(votesAskedOf)).toEqual([]);
  });

  test.each([
    ["refuses", () => refusal("no")],
    ["forges", answerWith(OTHER_KEY, CHAIN)],
  ])("one that came first and %s costs no vote", async (_, answer) => {
    const { node, remote: impostor } = await connectedNode();
    impostor.answer = answer;
    const real = await node.admit();
    await node.signer.signVote(CHAIN, vote());
    await node.signer.signVote(CHAIN, vote({ height: 6 }));
    expect([impostor, real].map((it) => votesAskedOf(it).length)).toEqual([1, 2]);
  });

  test("an answer without a request ends the connection", async () => {
    const { node, remote } = await connectedNode();
    remote.stream.writeDelimited(Uint8Array.of(0x42, 0));
    await remote.closed;
    expect(node.why()).toMatch(/without a request/);
  });

  test("a pinned id admits only its holder", async () => {
    const identity = generatePrivateKey();
    const node = await startNode({ ...(await tcp()), id: nodeIdOf(identity.publicKey) });
    const stranger = dialAsSigner(node.address, honest);
    await stranger.closed;
    expect(stranger.requests).toEqual([]);
    expect(node.why()).toMatch(/priv_validator_laddr pins/);
    await node.admit(honest, identity);
    await node.ready();
  });
});

describe("the address", () => {
  test("a socket that a crash left behind is replaced", async () => {
    const address = await unix();
    const crash = `net.createServer().listen(process.argv[1], () => process.kill(process.pid, 9))`;
    spawnSync(process.execPath, ["-e", crash, address.path]);
    expect(existsSync(address.path)).toBe(true);
    const node = await startNode(address);
    await node.admit();
    await node.ready();
  });

  test("one in use, a file in the way and a long path are refused", async () => {
    const [port, socket, file] = [await tcp(), await unix(), await unix()];
    await Promise.all([startNode(port), startNode(socket)]);
    writeFileSync(file.path, "mine");
    await expect(startNode(port)).rejects.toThrow(/already in use/);
    await expect(startNode(socket)).rejects.toThrow(/another process listens/);
    await expect(startNode(file)).rejects.toThrow(/no socket/);
    expect(readFileSync(file.path, "utf8")).toBe("mine");
    await expect(startNode({ path: file.path + "x".repeat(99) })).rejects.toThrow(/at most 103/);
  });
});
