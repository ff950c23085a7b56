import { createHash } from "node:crypto";
import { join } from "node:path";
import { startBrowser } from "@quorate/testkit/browser";
import { afterAll, expect, test } from "vitest";
import { edit, startInTest } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { startDoubleVoter } from "./support/double-voter.ts";
import { openExplorer } from "./support/explorer.ts";
import { initHome, startNode } from "./support/node.ts";
import { eventually, hashAt, heightAt, reach, rpc, signedHeader } from "./support/rpc.ts";

const PHONE = { viewport: { width: 320, height: 640 } };
const MARKUP = "<img src onerror><script>alert(1)</script><i>&amp;</i>";

const hashOf = (tx) => createHash("sha256").update(tx).digest("hex").toUpperCase();

const browser = await startBrowser();
afterAll(() => browser.close());

async function startConfiguredNode(line, replacement) {
  const home = await initHome();
  edit(join(home, "config/config.toml"), line, replacement);
  return { home, ...(await startNode(home)) };
}

test("a transaction full of markup is sent by keyboard, commits, is found, and stays text", async () => {
  const { url } = await startConfiguredNode(/^moniker = .*/m, 'moniker = "<i>moniker</i>"');
  const { page, see, follow, card, fact, search } = await openExplorer(browser, url);
  const requested = new Set();
  page.on("request", (request) => requested.add(new URL(request.url()).origin));
  await page.reload();
  const tx = `${MARKUP}=<img src="${url}/planted" onerror="alert(2)">`;
  async function seeAsText(text) {
    await see(text);
    expect(await page.locator("body :is(i, script), main img").count()).toBe(0);
  }
  async function tabTo(target) {
    await target.waitFor();
    await eventually(async () => {
      await page.keyboard.press("Tab");
      return target.evaluate((element) => element.matches(":focus-visible"));
    }, "the focus to arrive");
  }

  await seeAsText("<i>moniker</i>");
  await tabTo(page.getByRole("link", { name: "Send" }));
  await page.keyboard.press("Enter");
  await tabTo(page.getByLabel("Transaction", { exact: true }));
  await page.keyboard.insertText(tx);
  await tabTo(page.getByRole("button", { name: "Send" }));
  await page.keyboard.press("Enter");

  await see("Committed");
  await seeAsText(tx);
  const { height } = await rpc(url, "tx_status", {
    hash: Buffer.from(hashOf(tx), "hex").toString("base64"),
  });
  expect([await fact("Hash"), await fact("Block")]).toEqual([hashOf(tx), height]);
  expect(await fact("key")).toBe(MARKUP);

  await page.keyboard.press("/");
  await page.keyboard.insertText(`app.key = '${MARKUP}'`);
  await page.keyboard.press("Enter");
  await card("1 transaction").waitFor();
  await seeAsText(tx);
  await follow(hashOf(tx).slice(0, 10));
  // The event's attribute is a link to the same search.
  await follow(MARKUP);
  await card("1 transaction").waitFor();

  await search(await hashAt(url, Number(height)));
  await see(`Block ${height}`);
  await seeAsText(tx);
  await search(`0x${hashOf(tx).toLowerCase()}`);
  await see("Committed");
  await search(`block.height = ${height}`);
  await card("1 block").waitFor();
  await search("app.key = 'absent'");
  await card("0 transactions").waitFor();
  await search(`app.key = ${MARKUP}`);
  await seeAsText("Could not load the results");
  expect([...requested]).toEqual([url]);
});

test("a phone shows a huge transaction by pages, with no index, and says why one is refused", async () => {
  const { url } = await startConfiguredNode("[rpc]", '[tx_index]\nindexer = "null"\n[rpc]');
  const { page, see, follow, card, fact, send, visit } = await openExplorer(browser, url, PHONE);
  const tx = `${"k".repeat(400_000)}=${"\u202e\n".repeat(100_000)}`;
  async function expectToFit() {
    await page.locator(".loading").first().waitFor({ state: "detached" });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
    expect((await page.textContent("main")).length).toBeLessThan(10_000);
  }

  await rpc(url, "broadcast_tx_sync", { tx: Buffer.from(tx).toString("base64") });
  await visit(`tx/${hashOf(tx)}`);
  await see("Committed");
  await expectToFit();
  await card("Content").getByRole("button", { name: "Next" }).click();
  await see("Page 2 of 151");
  await follow(await fact("Block"));
  await see(hashOf(tx).slice(0, 10));
  await expectToFit();

  await send("0xff3d00", "Hex");
  await see("FF3D00");
  await send("abc", "Hex");
  await see("Hex needs an even number of digits.");
  await send("no equals sign");
  await see('expected key=value, but the transaction has no "="');
  for (const name of ["Blocks", "Consensus", "Validators", "Evidence", "Search"]) {
    await follow(name);
    await page.getByRole("heading", { name, exact: true }).waitFor();
    await expectToFit();
  }
});

test("a page outlasts its node's restart, and explains pruned and future blocks", async () => {
  const { home, node, url } = await startConfiguredNode("retain_blocks = 0", "retain_blocks = 2");
  const { page, see, fact, visit } = await openExplorer(browser, url);
  await see("Live");
  const height = await heightAt(url);
  await node.stop();
  await see("Reconnecting");

  startInTest("node", "--home", home, "--rpc-laddr", url.replace("http", "tcp"));
  await see("Live");
  await eventually(async () => Number(await fact("Height")) > height + 2);
  await page.getByRole("img", { name: /^Block time of the last/ }).waitFor();

  await visit("block/999999");
  await see("This block does not exist yet");
  await eventually(async () => (await rpc(url, "status")).sync_info.earliest_block_height !== "1");
  await visit("block/1");
  await see("This node does not have that block");
  await visit(`tx/${hashOf("never sent")}`);
  await see("This site does not know it");
});

test("a devnet's explorer shows who is missing, a halt, its end, and a double vote", async () => {
  const devnet = await (await Devnet.inTest()).start("--sentries", 0);
  const [url] = devnet.gateways;
  expect(devnet.run.stdout).toContain(`explorer      ${url}/explorer\n`);
  const { page, see, follow, card, fact, send } = await openExplorer(browser, url);
  const other = await openExplorer(browser, url);

  devnet.freeze(3, "node");
  await reach(url, (await heightAt(url)) + 3);
  devnet.freeze(2, "node");
  await send("waits=for a quorum");
  await see("Pending");

  const { validators } = (await rpc(url, "genesis")).genesis;
  async function missedBy(name) {
    const { address } = validators.find((each) => each.name === name);
    const latest = await heightAt(url);
    const signed = [];
    for (let height = Math.max(latest - 50, 1); height < latest; height++) {
      const { signatures } = (await signedHeader(url, height)).commit;
      signed.push(signatures.some((s) => s.validator_address === address && s.block_id_flag === 2));
    }
    return `${signed.filter((each) => !each).length} of ${signed.length}`;
  }
  await other.follow("Validators");
  for (const { name } of validators) {
    const cell = other.page.getByRole("row", { name }).getByRole("cell").nth(4);
    await eventually(async () => (await cell.textContent()) === (await missedBy(name)), name);
  }
  expect(await missedBy("site3")).not.toMatch(/^0 /);

  await other.follow("Consensus");
  const votesIn = (round) => round.getByRole("listitem");
  const silent = { has: other.page.getByRole("img", { name: "no vote" }) };
  const stuck = votesIn(other.card(/^Height/).first());
  await stuck.filter({ hasText: "site0", hasNot: silent.has }).first().waitFor();
  expect(await stuck.filter({ hasText: "site3", ...silent }).count()).toBe(2);

  devnet.thaw();
  await see("Committed");
  const returned = votesIn(other.card(/^Height/)).filter({ hasText: "site3" });
  await returned.getByRole("img", { name: "for the block" }).first().waitFor();

  await follow("Evidence");
  await see("No evidence in these blocks");
  await startDoubleVoter(devnet.find(0, "node").home, devnet.find(1, "node").home);
  await page.getByRole("heading", { name: "site0 signed two prevotes" }).first().waitFor();
  expect(await fact("Power")).toBe("10 of 40");
  await page.getByRole("link", { name: "Open block" }).first().click();
  await card("Evidence").getByText("site0").first().waitFor();
});
