import { readFileSync } from "node:fs";
import { join } from "node:path";
import { signVote, testBlockId } from "@quorate/testkit";
import {
  duplicateVoteEvidence,
  evidenceToJson,
  initialValidatorSet,
  parseGenesis,
} from "@quorate/types";
import { expect, test } from "vitest";
import { readKey } from "./support/double-voter.ts";
import { openSocket, post, send } from "./support/json-rpc.ts";
import {
  asCall,
  asPath,
  COMMITTED,
  generateRequests,
  json,
  readingRoutes,
  tx,
  WAYS,
} from "./support/requests.ts";
import { awaitValue, eventually, hashAt, heightAt, rpc } from "./support/rpc.ts";
import { settle, startTwins } from "./support/twins.ts";

const { COMETBFT_BIN } = process.env;

/** What depends on when a block was made, or on which node is asked. */
const OWN_VALUES = new RegExp(
  [
    "(time|timestamp|signature|last_commit_hash|_block_hash|block_size)$",
    "block_id\\.(parts\\.)?hash$",
    "node_info\\.(id|listen_addr|moniker|channels|other\\.rpc_address)$",
    "(listeners|last_commit\\.votes)\\.0$",
  ].join("|"),
);

/** Lists every value by its path. Of a chain's own values, only type and emptiness remain. */
function flatten(value, path = "") {
  if (typeof value === "object" && value !== null && Object.keys(value).length > 0) {
    return Object.entries(value).flatMap(([key, field]) => flatten(field, `${path}.${key}`));
  }
  return [[path, OWN_VALUES.test(path) && value ? typeof value : JSON.stringify(value)]];
}

function differences(theirAnswer, ourAnswer) {
  const [theirs, ours] = [new Map(flatten(theirAnswer)), new Map(flatten(ourAnswer))];
  return [...new Set([...theirs.keys(), ...ours.keys()])]
    .filter((path) => theirs.get(path) !== ours.get(path))
    .map((path) => `${path}: ${theirs.get(path)} -> ${ours.get(path)}`);
}

/** Each is in docs/rpc.md. A pattern reads `WAY PATH .field: theirs -> ours`. */
const DELIBERATE = {
  "errors about parameters use other words": /\.error\.data: "error converting .* -> "/,
  "so do errors about queries, at the same offset": /\.data: "[^"]*(offset \d+:).* -> "[^"]*\1/,
  "and about addresses": /^\w+ dial_.*\.error\.data: "address .* -> "expected ID@HOST:PORT/,
  "and about evidence": /\.error\.data: "(failed to add evidence): .* -> "\1: /,
  "an integer stops at 2^53 - 1": /"min height 9223372036854775807 .* -> ".* 9007199254740991 /,
  "a waiting height is at step 1":
    /\.round_state\.(height\/round\/step: "(\d+)\/0\/2" -> "\2\/0\/1"|step: 2 -> 1)/,
  "the next round's empty votes are left out": /\.(height_vote_set|votes)\.1\..* -> undefined$/,
  "no updates are an empty list": /^NewBlock .*\.validator_updates: null -> \[\]$/,
};

async function ask(url, request) {
  if (request.way === "url") return send(`${url}/${asPath(request)}`);
  if (request.way !== "socket") return post(url, asCall(request));
  const socket = await openSocket(url);
  return socket.ask(asCall(request)).finally(socket.close);
}

function doubleVote(home) {
  const key = readKey(home, "priv_validator_key.json");
  const genesis = parseGenesis(readFileSync(join(home, "config/genesis.json"), "utf8"));
  const { chainId, time: blockTime } = genesis;
  const validators = initialValidatorSet(genesis.validators);
  const prevote = { type: "prevote", height: 1, round: 0, timestamp: blockTime };
  const votes = ["x", "y"].map((label) =>
    signVote(chainId, key, validators, { ...prevote, blockId: testBlockId(label) }),
  );
  return duplicateVoteEvidence(...votes, { chainId, validators, blockTime });
}

test("CometBFT and Quorate answer generated requests alike", async ({ skip }) => {
  skip(!COMETBFT_BIN, "COMETBFT_BIN is not set");
  const { theirs, ours, home } = await startTwins(COMETBFT_BIN);
  const both = (work) => Promise.all([work(theirs), work(ours)]);
  const found = [];
  const outcomes = { results: 0, errors: 0 };
  function note(label, answers) {
    outcomes[answers[0].error ? "errors" : "results"]++;
    found.push(...differences(...answers).map((line) => `${label} ${line}`));
  }
  async function compare(request, ourRequest = request) {
    const answers = await Promise.all([ask(theirs, request), ask(ours, ourRequest)]);
    note(`${request.way} ${decodeURIComponent(asPath(request)).slice(0, 150)}`, answers);
    return answers;
  }
  async function broadcast(way, mode, text) {
    await compare({ way, method: `broadcast_tx_${mode}`, args: { tx: tx(text) } });
  }

  for (const [index, text] of COMMITTED.entries()) {
    await broadcast(WAYS[index % WAYS.length], "commit", text);
    await both(settle);
  }
  const tip = await heightAt(theirs);
  expect(await heightAt(ours)).toBe(tip);
  // CometBFT indexes a block some time after it reports it.
  const search = { query: `block.height = ${tip}` };
  await eventually(async () => (await rpc(theirs, "block_search", search)).total_count === "1");
  const [theirRequests, ourRequests] = await both(async (url) => {
    const blockHash = Buffer.from(await hashAt(url, 3), "hex");
    return [...generateRequests(readingRoutes(tip, blockHash))];
  });
  for (const [index, request] of theirRequests.entries()) {
    await compare(request, ourRequests[index]);
  }

  const events = ["Tx", "NewBlock", "NewBlockHeader", "NewBlockEvents"];
  const subscribers = await both((url) => Promise.all(events.map(() => openSocket(url))));
  for (const [index, event] of events.entries()) {
    const call = { id: event, method: "subscribe", params: [`tm.event = '${event}'`] };
    note(event, await Promise.all(subscribers.map((sockets) => sockets[index].ask(call))));
  }
  for (const way of WAYS) {
    for (const mode of ["async", "sync", "commit"]) {
      await broadcast(way, mode, `${way}=${mode}`);
      await awaitValue([theirs, ours], way, mode);
      await both(settle);
      for (const text of [`${way}=${mode}`, `${way} ${mode}`]) await broadcast(way, mode, text);
    }
  }
  for (const [index, event] of events.entries()) {
    note(event, await Promise.all(subscribers.map((sockets) => sockets[index].next())));
  }

  const real = doubleVote(home);
  const forged = { ...real, voteB: { ...real.voteB, signature: real.voteA.signature } };
  for (const piece of [forged, { ...real, totalPower: 99n }, real]) {
    for (const way of WAYS) {
      const args = { evidence: json(evidenceToJson(piece)) };
      const [answer] = await compare({ way, method: "broadcast_evidence", args });
      expect(answer.error === undefined).toBe(piece === real);
    }
  }

  const patterns = Object.entries(DELIBERATE);
  const unexplained = found.filter((line) => !patterns.some(([, pattern]) => pattern.test(line)));
  expect(unexplained).toEqual([]);
  expect(patterns.filter(([, pattern]) => !found.some((line) => pattern.test(line)))).toEqual([]);
  expect(Math.min(outcomes.results, outcomes.errors)).toBeGreaterThan(300);
});
