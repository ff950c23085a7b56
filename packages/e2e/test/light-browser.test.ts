import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { sha256, toHex, utf8 } from "@quorate/crypto";
import { openPage, startBrowser } from "@quorate/testkit/browser";
import { afterAll, expect, test } from "vitest";
import { CHECKOUT, QUORATE, run, waitLongerForCommits } from "./support/command.ts";
import { openExplorer } from "./support/explorer.ts";
import { startLiar } from "./support/light.ts";
import { initHome, startNode } from "./support/node.ts";
import { project } from "./support/project.ts";
import { hashAt, reach, rpc, txParams } from "./support/rpc.ts";

const WARNING = "Do not trust this gateway: its answer contradicts your trust root";
const TX_HASH = toHex(sha256(utf8("name=ada")));

const browser = await startBrowser();
afterAll(() => browser.close());

async function chainWithAName() {
  const home = await initHome();
  waitLongerForCommits(home);
  const { url } = await startNode(home);
  const height = Number((await rpc(url, "broadcast_tx_commit", txParams("name=ada"))).height);
  await reach(url, height + 1);
  return { url, height, root: { height: 1, hash: await hashAt(url, 1) } };
}

test("the explorer verifies a value, a block and a transaction, and warns when the gateway lies", async () => {
  const { url, height, root } = await chainWithAName();
  const liar = await startLiar(url);
  const { page, see, follow, visit, card } = await openExplorer(browser, liar.url);
  async function pin(hash) {
    await page.getByLabel("Trusted height").fill("1");
    await page.getByLabel("Trusted hash").fill(hash);
    await page.getByRole("button", { name: "Pin", exact: true }).click();
  }
  async function ask(key) {
    await page.getByLabel("Key in the application's state").fill(key);
    await page.getByRole("button", { name: "Verify its value" }).click();
  }

  await follow("Verify");
  await pin("abc");
  await see("Nothing was pinned");
  await pin("AB".repeat(32));
  await see(WARNING);
  await page.getByRole("button", { name: "Unpin" }).click();
  await pin(root.hash);
  await card("Latest header").getByText("Verified").waitFor();
  await ask("name");
  await see("Value verified");
  await see("ada");
  await ask("nobody");
  await see("Absence verified");
  liar.lie = (method, _, result) =>
    method === "abci_query" && Object.assign(result.response, { value: btoa("eve") });
  await ask("name");
  await see(WARNING);
  expect(await page.getByText("eve", { exact: true }).count()).toBe(0);

  const lies = {
    [`block/${height}`]: (method, _, result) =>
      method === "block" && result.block.data.txs.push(btoa("name=eve")),
    [`tx/${TX_HASH}`]: (method, _, result) =>
      method === "tx" && Object.assign(result.tx_result, { code: 7 }),
  };
  for (const [path, lie] of Object.entries(lies)) {
    liar.lie = undefined;
    await visit(path);
    await see("Verified in this browser");
    liar.lie = lie;
    await page.reload();
    await see(WARNING);
  }
});

/** The same program for Node and for a page. */
async function readAll({ createLightClient, LightClientError }, { primary, root, hash }) {
  const client = createLightClient({ primary, root });
  const { value } = await client.query("name");
  const { height, code } = await client.transaction(hash);
  const wrong = await createLightClient({ primary, root: { ...root, height: 2 } })
    .header()
    .catch((error) => error);
  return {
    root: (await client.header(1)).hash,
    name: new TextDecoder().decode(value),
    isAbsent: (await client.query(Uint8Array.of(1), { height })).value === undefined,
    tx: { height, code },
    wrong: wrong instanceof LightClientError && wrong.name,
  };
}

test("quorate/light proves the same under Node and in a page, and its bundle is under 100 KiB", async () => {
  const { url, height, root } = await chainWithAName();
  const given = { primary: url, root, hash: TX_HASH };
  const expected = {
    root: root.hash,
    name: "ada",
    isAbsent: true,
    tx: { height, code: 0 },
    wrong: "VerificationError",
  };
  const code = `console.log(JSON.stringify(await (${readAll})(await import("quorate/light"), ${JSON.stringify(given)})))`;
  const { stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", code], {
    cwd: project(),
  });
  expect([stderr, JSON.parse(stdout || "0")]).toEqual(["", expected]);

  const body = readFileSync(join(QUORATE, "../light.browser.js"));
  expect(gzipSync(body).length).toBeLessThan(100 * 1024);
  const { page, faults } = await openPage(browser, url);
  await page.route("**/light.js", (route) =>
    route.fulfill({ body, contentType: "text/javascript" }),
  );
  await page.goto(`${url}/explorer`);
  const inPage = await page.evaluate(
    `import("/light.js").then((light) => (${readAll})(light, ${JSON.stringify(given)}))`,
  );
  await page.close();
  expect([inPage, faults]).toEqual([expected, []]);
});

test("quorate/light exports two names, with types, and names a bad option", async () => {
  const cwd = project();
  const source = `import * as light from "quorate/light";
    console.log(Object.keys(light).join());
    // @ts-expect-error
    const client = light.createLightClient({ primary: "127.0.0.1:1", root: { height: "1", hash: "" } });
    const value: Uint8Array | undefined = (await client.query("name")).value;`;
  writeFileSync(join(cwd, "wallet.ts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "wallet.ts"];
  expect(await run(join(CHECKOUT, "node_modules/.bin/tsc"), flags, { cwd })).toMatchObject({
    code: 0,
    stdout: "",
  });
  expect(await run(process.execPath, ["--import", "tsx", "wallet.ts"], { cwd })).toMatchObject({
    stdout: "LightClientError,createLightClient\n",
    stderr: expect.stringContaining("root.height: expected a height"),
  });
});
