// An ABCI socket application that shares no code with Quorate: it encodes its own messages, and
// keeps the list of its transactions in memory.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";

function varint(number) {
  return number < 128 ? [number] : [(number % 128) + 128, ...varint(Math.floor(number / 128))];
}

function readVarint(bytes, start) {
  let value = 0;
  for (let at = start; at < bytes.length; at++) {
    value += (bytes[at] % 128) * 128 ** (at - start);
    if (bytes[at] < 128) return [value, at + 1];
  }
  return [Number.POSITIVE_INFINITY, bytes.length];
}

const prefixed = (bytes) => Buffer.concat([Buffer.from(varint(bytes.length)), bytes]);

/** A number, or any number of texts and byte strings joined. */
export function field(number, ...parts) {
  if (typeof parts[0] === "number")
    return Buffer.from([...varint(number * 8), ...varint(parts[0])]);
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(varint(number * 8 + 2)), prefixed(body)]);
}

/** The values of each field, by its number. */
function fieldsOf(bytes) {
  const fields = {};
  for (let at = 0; at < bytes.length; ) {
    const [tag, afterTag] = readVarint(bytes, at);
    const [value, end] = readVarint(bytes, afterTag);
    at = tag % 8 === 0 ? end : end + value;
    fields[tag >> 3] ??= [];
    fields[tag >> 3].push(tag % 8 === 0 ? value : bytes.subarray(end, at));
  }
  return fields;
}

const hashOf = (txs) => createHash("sha256").update(txs.join()).digest();

const CALLS = {
  1: "echo",
  2: "flush",
  3: "info",
  5: "initChain",
  6: "query",
  8: "checkTx",
  11: "commit",
  16: "prepare",
  17: "process",
  20: "finalize",
};

function honestAnswers(app) {
  let next = {};
  return {
    echo: (request) => field(2, field(1, request[1][0])),
    flush: () => field(3),
    info: () => field(4, field(4, app.height), field(5, hashOf(app.txs))),
    initChain(request) {
      app.genesisState = String(request[5]?.[0]);
      return field(6, field(3, hashOf([])));
    },
    query: () => field(7, field(7, app.txs.join())),
    checkTx: () => field(9),
    commit() {
      Object.assign(app, next);
      return field(12);
    },
    prepare: (request) => field(17, ...(request[2] ?? []).map((tx) => field(1, tx))),
    process: () => field(18, field(1, 1)),
    finalize({ 1: txs = [], 5: [height] }) {
      next = { height, txs: [...app.txs, ...txs.map(String)] };
      app.finalized.push(height);
      return field(21, ...txs.map(() => field(2)), field(5, hashOf(next.txs)));
    },
  };
}

/** A function put in `faults` answers in place of its call, or leaves it unanswered. */
export async function startForeignApp(port) {
  const app = { height: 0, txs: [], finalized: [], faults: {} };
  const honest = honestAnswers(app);
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    let [unread, unflushed, isStuck] = [Buffer.alloc(0), [], false];
    sockets.push(socket.on("error", () => {}));
    socket.on("data", (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (!isStuck) {
        const [length, start] = readVarint(unread, 0);
        if (start + length > unread.length) return;
        const [[number, [body]]] = Object.entries(fieldsOf(unread.subarray(start, start + length)));
        unread = unread.subarray(start + length);
        const call = CALLS[number];
        const answer = (app.faults[call] ?? honest[call])(fieldsOf(body));
        isStuck = answer === undefined;
        if (answer) unflushed.push(prefixed(answer));
        if (call === "flush") socket.write(Buffer.concat(unflushed.splice(0)));
      }
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  app.hangUp = () => {
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  app.stop = () => {
    app.hangUp();
    return new Promise((closed) => server.close(closed));
  };
  onTestFinished(app.stop);
  return app;
}
