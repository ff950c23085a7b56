import { openPage, startBrowser } from "@quorate/testkit/browser";
import { expect, onTestFinished, test } from "vitest";
import { gateway } from "./gateway.ts";

const COMETBFT_ROUTES = `abci_info abci_query block block_by_hash block_results block_search
  blockchain broadcast_evidence broadcast_tx_async broadcast_tx_commit broadcast_tx_sync check_tx
  commit consensus_params consensus_state dump_consensus_state genesis genesis_chunked header
  header_by_hash health net_info num_unconfirmed_txs status subscribe tx tx_search unconfirmed_txs
  unsubscribe unsubscribe_all validators`.split(/\s+/);
const OWN_ROUTES = ["tx_status", "fork", "broadcast_commit", "justifications"];
const UNSAFE_ROUTES = ["dial_peers", "dial_seeds", "unsafe_flush_mempool"];

async function linksAt(url: string) {
  const page = await (await fetch(url)).text();
  return [...page.matchAll(/href="\.\/(\w+)/g)].map(([, name]) => name).sort();
}

test("the root lists CometBFT's routes, and the unsafe ones and the explorer as configured", async () => {
  const always = [...COMETBFT_ROUTES, ...OWN_ROUTES, "openapi"];
  const usual = await gateway();
  expect(await linksAt(usual.url)).toEqual([...always, "explorer"].sort());
  expect((await fetch(`${usual.url}/explorer/app.js`)).status).toBe(200);
  const other = await gateway({ rpc: { unsafe: true, explorer: false } });
  expect(await linksAt(other.url)).toEqual([...always, ...UNSAFE_ROUTES].sort());
  expect((await fetch(`${other.url}/explorer`)).status).toBe(404);
});

test("the OpenAPI document has every route that HTTP can call, with its encodings", async () => {
  const { get, url } = await gateway({ rpc: { unsafe: true } });
  const { paths, components } = await get("openapi.json");
  const routes = (await linksAt(url)).filter((name) => !/subscribe|openapi|explorer/.test(name));
  expect(Object.keys(paths)).toEqual(["/", ...routes.map((name) => `/${name}`)]);
  expect(routes.filter((name) => !paths[`/${name}`].get.summary)).toEqual([]);
  expect(paths["/broadcast_tx_sync"].get.parameters).toMatchObject([
    { name: "tx", required: true, description: '"quoted text" or 0x and hex digits' },
  ]);
  const inBody = (name: string) => components.schemas[name].properties.params.properties;
  expect(inBody("broadcast_tx_sync").tx.contentEncoding).toBe("base64");
  expect(inBody("abci_query")).toMatchObject({
    data: { contentEncoding: "base16" },
    prove: { type: "boolean" },
  });
});

test("a person tries a route from the OpenAPI page, and sees its answer as text", async () => {
  const { url, script } = await gateway();
  script.queryFields = { log: "<img src=x onerror=alert(1)>" };
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const { page, faults } = await openPage(browser, url, { viewport: { width: 375, height: 700 } });
  page.setDefaultTimeout(0);
  await page.goto(`${url}/openapi`);
  const section = page.locator("#abci_query");
  await section.locator("summary").click();
  await section.locator("[name=data]").fill('"a b+é"');
  await page.keyboard.press("Enter");
  await section.getByText("gave HTTP 200").waitFor();
  expect(await section.locator("pre").textContent()).toContain(script.queryFields.log);
  expect(script.queries).toMatchObject([{ data: Buffer.from("a b+é") }]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(375);
  expect(faults).toEqual([]);
});
