import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { freePort } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { CHECKOUT, quorate, readJson, refusal, waitLongerForCommits } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { awaitValue } from "./support/rpc.ts";

const hashOf = (tx) => createHash("sha256").update(tx).digest("hex").toUpperCase();
const success = (stdout) => ({ code: 0, stdout, stderr: "" });

async function startClient() {
  const home = await initHome();
  waitLongerForCommits(home);
  const { url } = await startNode(home);
  return { url, client: (...args) => quorate(...args, "--node", url) };
}

async function answering(body) {
  const server = createServer((_, response) => response.end(body));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

test("tx writes and query reads, as text, hex or JSON", async () => {
  const { url, client } = await startClient();
  const [key, value] = ['ключ "&?', "a=b %20 ✓"];
  expect(await client("tx", `${key}=${value}`)).toEqual(
    success(expect.stringMatching(`^Committed ${hashOf(`${key}=${value}`)} at height \\d+\n$`)),
  );
  expect(await client("query", key)).toEqual(success(`${value}\n`));
  expect(await client("query", "absent")).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^no value/),
  });

  const committed = JSON.parse((await client("tx", "0xff3d00fe", "--hex", "--json")).stdout);
  expect(committed).toMatchObject({ tx_result: { code: 0 } });
  expect(await client("query", "ff", "--hex")).toEqual(success("00FE\n"));
  const { response } = JSON.parse((await client("query", "ff", "--hex", "--json")).stdout);
  expect(response.value).toBe("AP4=");

  expect(await client("tx", "s=1", "--mode", "sync")).toEqual(
    success(`Accepted ${hashOf("s=1")}\n`),
  );
  expect(await client("tx", "a=1", "--mode", "async")).toEqual(success(`Sent ${hashOf("a=1")}\n`));
  for (const written of ["s", "a"]) await awaitValue([url], written, "1");
});

test("a refused transaction fails the command, with the application's log", async () => {
  const { client } = await startClient();
  const why = /^error: the transaction was refused with code 2: expected key=value/;
  expect(await client("tx", "one")).toEqual(refusal(why));
  expect(await client("tx", "two", "--mode", "sync")).toEqual(refusal(why));
  const { code, stdout } = await client("tx", "three", "--json");
  expect([code, JSON.parse(stdout).check_tx.code]).toEqual([1, 2]);
  expect((await client("tx", "once=only")).code).toBe(0);
  expect(await client("tx", "once=only")).toEqual(refusal(/already exists/));
  expect(await client("tx", "abc", "--hex")).toEqual(
    refusal(/--hex: expected pairs of hex digits/),
  );
});

test("a transaction that fails in its block fails the command, and its log stays text", async () => {
  const tx_result = { code: 5, log: "no funds\u001b[2J" };
  const result = { check_tx: { code: 0 }, tx_result, hash: "AB", height: "9" };
  const { code, stderr } = await quorate(
    "tx",
    "a=b",
    "--node",
    await answering(JSON.stringify({ result })),
  );
  expect([code, stderr]).toEqual([
    1,
    "error: the transaction failed at height 9 with code 5: no funds\\x1b[2J\n",
  ]);
});

// One character does what ESC and "[" do, and JSON leaves it raw.
const CLEAR_SCREEN = "\u009b2J";

test("a node's text cannot steer the terminal through --json, and keeps its meaning", async () => {
  const result = { response: { code: 0, log: CLEAR_SCREEN } };
  const node = await answering(JSON.stringify({ result }));
  const { stdout } = await quorate("query", "a", "--json", "--node", node);
  expect(stdout).not.toContain(CLEAR_SCREEN);
  expect(JSON.parse(stdout)).toEqual(result);
});

test("a status with a malformed time is refused in one line", async () => {
  const result = {
    node_info: { id: "", network: "chain" },
    sync_info: { latest_block_height: "1", latest_block_time: CLEAR_SCREEN, catching_up: false },
    validator_info: { address: "" },
  };
  expect(await quorate("status", "--node", await answering(JSON.stringify({ result })))).toEqual(
    refusal(/^error: .* did not answer status as a node does .*\n$/),
  );
});

test.each(["tx", "query"])("%s says when there is no node at the address", async (command) => {
  const ask = (node) => quorate(command, "a=b", "--node", node);
  const url = `http://127.0.0.1:${await freePort()}`;
  expect(await ask(url)).toEqual(
    refusal(`^error: cannot reach ${url}: nothing listens there.*\n$`),
  );
  expect(await ask(await answering("<html>"))).toEqual(refusal(/did not answer .* as a node does/));
  expect(await ask("ftp://127.0.0.1")).toEqual(refusal(/--node.*expected a URL/));
});

test("--version is the package's", async () => {
  expect(await quorate("--version")).toEqual(
    success(`${readJson(CHECKOUT, "package.json").version}\n`),
  );
});
