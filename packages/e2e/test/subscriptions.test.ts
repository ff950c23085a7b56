import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { freePorts, tempDir, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { initHome, startNode } from "./support/node.ts";

const ONE_HEIGHT = `NewRound Propose CompleteProposal Prevote Vote ValidBlock Polka Lock Precommit
  Vote Commit`.split(/\s+/);

const get = async (url, path) => (await (await fetch(`${url}/${path}`)).json()).result;

/** Every event from before a transaction is sent until the height after its block has begun. */
async function eventsAroundTx(url) {
  const socket = new WebSocket(`${url}/websocket`);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.send('{"jsonrpc":"2.0","id":1,"method":"subscribe","params":["tm.event EXISTS"]}');
  await once(socket, "message");
  const events = [];
  socket.on("message", (text) => {
    const { data, events: values } = JSON.parse(text).result;
    const { height } = data.value.Vote ?? data.value;
    events.push({ name: values["tm.event"][0], height: Number(height), ...data });
  });
  await until(() => events.some(({ name }) => name === "NewBlock"));
  await get(url, 'broadcast_tx_sync?tx="a=b"');
  const { value } = await until(() => events.find(({ name }) => name === "Tx"));
  const height = Number(value.TxResult.height);
  await until(() => events.some((event) => event.name === "NewRound" && event.height > height));
  return { events, height };
}

function roundOf({ events, height }) {
  return events
    .filter((event) => event.height === height && event.name !== "NewBlockEvents")
    .map(({ name, value }) => (name === "NewRoundStep" ? value.step.slice(9) : name))
    .filter((word) => word !== "NewHeight");
}

/** Each field's path and type. Empty fields are left out, as they depend on the moment. */
function fieldsOf(value, path = "") {
  if (value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, field]) =>
    fieldsOf(field, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

test("a node tells a subscriber of a height's rounds, its block and its transaction", async () => {
  const { url } = await startNode(await initHome());
  const seen = await eventsAroundTx(url);
  expect(roundOf(seen)).toEqual(ONE_HEIGHT);
  const { value } = seen.events.find(
    ({ name, value }) => name === "NewBlock" && value.block.data.txs.length > 0,
  );
  expect(value).toMatchObject(await get(url, `block?height=${seen.height}`));
  const { round_state: state } = await get(url, "consensus_state");
  expect(Number.parseInt(state["height/round/step"], 10)).toBeGreaterThan(seen.height);
});

test("its events come in CometBFT's order, and have its fields", async ({ skip }) => {
  const binary = process.env.COMETBFT_BIN;
  skip(!binary, "COMETBFT_BIN is not set");
  const home = tempDir();
  const [rpc, p2p] = (await freePorts(2)).map((port) => `127.0.0.1:${port}`);
  execFileSync(binary, ["init", "--home", home]);
  const flags = `--proxy_app=kvstore --rpc.laddr=tcp://${rpc} --p2p.laddr=tcp://${p2p} --p2p.pex=false`;
  const comet = spawn(binary, ["start", "--home", home, ...flags.split(" ")], { stdio: "ignore" });
  const exited = once(comet, "exit");
  onTestFinished(() => comet.kill("SIGKILL") && exited);
  await until(() => get(`http://${rpc}`, "commit?height=1"));

  const urls = [`http://${rpc}`, (await startNode(await initHome())).url];
  const [theirs, ours] = await Promise.all(urls.map(eventsAroundTx));
  expect(roundOf(ours)).toEqual(roundOf(theirs));
  const fields = ({ events }) =>
    new Set(events.flatMap(({ name, type, value }) => fieldsOf(value, `${name} ${type} `)));
  expect(fields(ours)).toEqual(fields(theirs));

  const betweenHeights = (url) =>
    until(async () => {
      const dump = await get(url, "dump_consensus_state");
      return (
        dump.round_state.step === 1 && [Object.keys(dump.round_state), new Set(fieldsOf(dump))]
      );
    });
  expect(await betweenHeights(urls[1])).toEqual(await betweenHeights(urls[0]));
});
