import { openPage } from "@quorate/testkit/browser";
import { expect, onTestFailed, onTestFinished } from "vitest";
import { PATIENCE_MS } from "./rpc.ts";

/** A gateway's explorer in a page. The test fails if that page throws or turns to another origin. */
export async function openExplorer(browser, gateway, options = {}) {
  const { page, faults } = await openPage(browser, gateway, options);
  page.setDefaultTimeout(PATIENCE_MS);
  let shown = "";
  onTestFailed(() => console.error(`--- the page\n${shown.slice(0, 3000)}`));
  onTestFinished(async () => {
    shown = await page.textContent("body");
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${gateway}/explorer`);

  const see = (text) => page.getByText(text, { exact: true }).first().waitFor();
  const follow = (name) => page.getByRole("link", { name, exact: true }).click();
  return {
    page,
    see,
    follow,
    visit: (path) => page.goto(`${gateway}/explorer#/${path}`),
    card: (name) => page.getByRole("region", { name }),
    async fact(name) {
      return (await page.locator(`dt:text-is("${name}") + dd`).first().textContent()).trim();
    },
    async send(text, encoding = "Text") {
      await follow("Send");
      await page.getByLabel(encoding, { exact: true }).check();
      await page.getByLabel("Transaction", { exact: true }).fill(text);
      await page.getByRole("button", { name: "Send" }).click();
    },
    async search(text) {
      await page.getByLabel("Quick search").fill(text);
      await page.keyboard.press("Enter");
    },
  };
}
