// What both the maker and the tests do with homes.
import { join } from "node:path";
import { freePort } from "@quorate/testkit";
import { expect } from "vitest";
import { edit, quorate, startInTest } from "../support/command.ts";
import { Devnet } from "../support/devnet.ts";
import { eventually, rpc } from "../support/rpc.ts";

export async function json(...args) {
  const { code, stdout, stderr } = await quorate(...args, "--json");
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

export const configure = (home, from, to) => edit(join(home, "config/config.toml"), from, to);

export function setPace(home, timeoutCommit) {
  configure(home, /^timeout_commit = .*/m, `timeout_commit = "${timeoutCommit}"`);
}

/** Resolves once the process answers at `url`. */
export async function serve(role, home, url, ...flags) {
  const running = startInTest(role, "--home", home, ...flags);
  await running.whileAlive(
    eventually(() => rpc(url, role === "light-client" ? "health" : "status")),
  );
  return running;
}

export async function serveAnywhere(role, home, ...flags) {
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  if (role === "light-client") configure(home, /(\[light\]\nladdr = ).*/, `$1"${address}"`);
  else flags.push("--rpc-laddr", address);
  return { url, running: await serve(role, home, url, ...flags) };
}

/** The built-in `noop` in a process of its own. Gives the flag by which a node finds it. */
export async function serveNoop(home) {
  const address = `tcp://127.0.0.1:${await freePort()}`;
  const app = startInTest("app", "noop", "--home", home, "--address", address);
  await app.whileAlive(eventually(() => app.stderr.includes("started")));
  return { app, flags: ["--proxy-app", address] };
}

export async function startDevnet(home, ...flags) {
  return Object.assign(await Devnet.inTest(), { home }).start(...flags);
}

export async function snapshotsOf(application) {
  const { snapshots } = await application.listSnapshots({});
  const base64 = (bytes) => Buffer.from(bytes).toString("base64");
  return Promise.all(
    snapshots.map(async ({ height, format, chunks, hash }) => {
      const load = async (_, chunk) =>
        base64((await application.loadSnapshotChunk({ height, format, chunk })).chunk);
      const loaded = await Promise.all(Array.from({ length: chunks }, load));
      return { height, format, hash: base64(hash), chunks: loaded };
    }),
  );
}
