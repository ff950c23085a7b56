// Makes requests from inside a host's network, for a test that is outside it.
import { Container } from "./container.ts";

const SCRIPT = `
const calls = {
  async http(url, body) {
    const headers = { connection: "close" };
    const signal = AbortSignal.timeout(30000);
    const answer = await fetch(url, { method: body ? "POST" : "GET", body, headers, signal });
    return { status: answer.status, text: await answer.text() };
  },
  connect: (host, port) => new Promise((done, fail) => {
    const socket = require("node:net").connect(port, host).on("error", fail);
    socket.on("connect", () => done({ isOpen: Boolean(socket.destroy()) }));
  }),
};
process.on("message", async ({ id, call, args }) => {
  const failure = (error) => ({ error: error.cause?.code ?? error.code ?? error.message });
  process.send({ id, result: await calls[call](...args).catch(failure) });
});`;

export function startAgent(host) {
  const agent = new Container(host, ["node", "-e", SCRIPT], {
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const waiting = [];
  agent.child.on("message", ({ id, result }) => waiting[id](result));
  function ask(call, ...args) {
    const answer = new Promise((done) => {
      agent.child.send({ id: waiting.push(done) - 1, call, args }, () => {});
    });
    return agent.whileAlive(answer);
  }
  return {
    connect: (address, port) => ask("connect", address, port),
    get: (url) => ask("http", url),
    async rpc(url, method, params = {}) {
      const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
      const answer = await ask("http", url, body);
      const { result, error } = answer.error ? answer : JSON.parse(answer.text);
      if (error) throw new Error(`${method} at ${url}: ${JSON.stringify(error)}`);
      return result;
    },
  };
}
