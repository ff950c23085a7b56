import { freePorts } from "@quorate/testkit";
import { expect, test } from "vitest";
import { edit } from "../support/command.ts";
import { startForeignApp } from "../support/foreign-app.ts";
import { eventually } from "../support/rpc.ts";
import { writeTestnet } from "../support/testnet.ts";

test("a node that is behind, or cut off from its application, is alive but not ready", async () => {
  const homes = await writeTestnet(1, 1);
  const ports = await freePorts(2);
  const [app] = await Promise.all(ports.map(startForeignApp));
  for (const [at, home] of homes.entries()) {
    edit(home.config, /^proxy_app.*/m, `proxy_app = "tcp://127.0.0.1:${ports[at]}"`);
    home.start();
  }
  const probe = (path) => fetch(`${homes[0].metrics}/${path}`);
  async function expectUnready(why) {
    await eventually(async () => why.test(await (await probe("ready")).text()), String(why));
    expect([(await probe("ready")).status, (await probe("health")).status]).toEqual([503, 200]);
  }
  await eventually(async () => (await probe("ready")).ok && app.height > 1);

  app.faults.finalize = () => undefined;
  await expectUnready(/catching up/);
  await app.stop();
  await expectUnready(/waiting for the application/);
  await startForeignApp(ports[0]);
  await eventually(async () => (await probe("ready")).ok);
});
