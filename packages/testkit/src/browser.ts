import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** With no proxy and no name that resolves, the browser reaches nothing by itself. */
const OFFLINE = [
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--no-proxy-server",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
];

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM_BIN || paths.find(existsSync);
  if (found) return found;
  throw new Error("Chromium is not installed: run `node scripts/provide-chromium.mjs`");
}

/** A real, headless browser. The caller closes it. */
export function startBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...OFFLINE, "--disable-gpu"] });
}

export interface WatchedPage {
  readonly page: Page;
  /** Uncaught errors, dialogs, breaches of the page's policy, and requests to another origin. */
  readonly faults: readonly string[];
}

/** A fresh page, whose HTTP requests are stopped unless they go to `origin`. */
export async function openPage(
  browser: Browser,
  origin: string,
  options: BrowserContextOptions = {},
): Promise<WatchedPage> {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  const isForeign = (url: URL | string): boolean =>
    new URL(String(url).replace(/^ws/, "http")).origin !== origin;
  await page.route(isForeign, (route) => {
    faults.push(`request to ${route.request().url()}`);
    return route.abort();
  });
  page.on("websocket", (socket) => {
    if (isForeign(socket.url())) faults.push(`socket to ${socket.url()}`);
  });
  page.on("pageerror", (error) => faults.push(`uncaught: ${error.message}`));
  page.on("dialog", (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  return { page, faults };
}
