import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { freePort, freePorts, tempDir } from "@quorate/testkit";
import { expect, onTestFinished } from "vitest";
import { edit, quorate, Running, run, startInTest } from "./command.ts";
import { eventually, heightAt, reach } from "./rpc.ts";

/** `light init` and then the service, trusting height 1, until the test ends. */
export async function startProxy(primary, ...witnesses) {
  const [home, address] = [tempDir(), `127.0.0.1:${await freePort()}`];
  const providers = ["--primary", primary, ...witnesses.flatMap((url) => ["--witness", url])];
  const made = await quorate("light", "init", "--home", home, ...providers, "--trust-height", 1);
  expect(made).toMatchObject({ code: 0 });
  const config = join(home, "config/config.toml");
  edit(config, "[light]", `[light]\nladdr = "${address}"`);
  const running = startInTest("light-client", "--home", home);
  await running.whileAlive(eventually(() => heightAt(`http://${address}`)));
  return `http://${address}`;
}

/** Passes HTTP on to a gateway. `lie(method, params, result)` may alter each result on its way back. */
export async function startLiar(gateway) {
  const liar = { url: "", lie: undefined };
  async function forward(request, response) {
    const body = request.method === "POST" ? await text(request) : undefined;
    const answer = await fetch(gateway + request.url, { method: request.method, body });
    const type = answer.headers.get("content-type");
    let reply = await answer.text();
    if (liar.lie && type.includes("json")) {
      const { pathname, searchParams } = new URL(request.url, gateway);
      const call = body
        ? JSON.parse(body)
        : { method: pathname.slice(1), params: Object.fromEntries(searchParams) };
      const json = JSON.parse(reply);
      if (json.result) await liar.lie(call.method, call.params, json.result);
      reply = JSON.stringify(json);
    }
    response.writeHead(answer.status, { "content-type": type }).end(reply);
  }
  const server = createServer((request, response) =>
    forward(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  liar.url = `http://127.0.0.1:${server.address().port}`;
  return liar;
}

/** A CometBFT chain of one validator, on loopback. */
export async function startCometbftChain(binary, application = "kvstore") {
  const home = tempDir();
  expect((await run(binary, ["init", "--home", home])).code).toBe(0);
  edit(join(home, "config/config.toml"), /^timeout_commit = .*/m, 'timeout_commit = "200ms"');
  const [rpc, p2p] = (await freePorts(2)).map((port) => `127.0.0.1:${port}`);
  const flags = [
    ...["start", "--home", home, "--proxy_app", application, "--p2p.pex=false"],
    ...["--rpc.laddr", `tcp://${rpc}`, "--p2p.laddr", `tcp://${p2p}`],
  ];
  const node = new Running(flags, { program: [binary] });
  onTestFinished(() => node.stop("SIGKILL"));
  await node.whileAlive(reach(`http://${rpc}`, 1));
  return { home, url: `http://${rpc}` };
}
