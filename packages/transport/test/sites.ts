import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startNatsServer, tempDir, testContext } from "@quorate/testkit";
import { onTestFinished } from "vitest";
import { openSite } from "../src/index.ts";

export const loopback = (port) => ({ host: "127.0.0.1", port });

export async function siteWith(site, clock?) {
  const context = testContext({ config: { site }, clock });
  const opened = await openSite(context);
  onTestFinished(() => opened.close());
  return { ...opened, context };
}

export async function natsServer(options?) {
  const server = await startNatsServer(options);
  onTestFinished(() => server.stop());
  return server;
}

/** Stream handlers that write down what they are told. */
export function recorder() {
  const seen = { messages: [], drains: 0, closes: [] };
  const handlers = {
    message: (message) => void seen.messages.push(message),
    drained: () => void seen.drains++,
    closed: (error) => void seen.closes.push(error),
  };
  return Object.assign(seen, { handlers });
}

export async function metric(context, name, labels = {}) {
  const { values } = await context.metrics.getSingleMetric(name).get();
  return values
    .filter((each) => Object.entries(labels).every(([key, value]) => each.labels[key] === value))
    .reduce((sum, { value }) => sum + value, 0);
}

/** A new authority, and a certificate from it for 127.0.0.1. */
export function siteCredentials() {
  const folder = tempDir();
  const [ca, caKey, cert, key] = ["ca", "ca-key", "cert", "key"].map((name) => join(folder, name));
  const issue = (...args) =>
    execFileSync("openssl", ["req", "-x509", "-newkey", "ed25519", "-nodes", ...args], {
      stdio: "pipe",
    });
  issue("-subj", "/CN=authority", "-keyout", caKey, "-out", ca);
  const signedBy = ["-CA", ca, "-CAkey", caKey, "-addext", "subjectAltName=IP:127.0.0.1"];
  issue("-subj", "/CN=service", "-keyout", key, "-out", cert, ...signedBy);
  return { ca, cert, key };
}

/** Runs site-process.ts with this config, and resolves once it serves. */
export async function siteProcess(site) {
  const script = fileURLToPath(new URL("site-process.ts", import.meta.url));
  const child = spawn(process.execPath, ["--import", "tsx", script, JSON.stringify(site)], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  return child;
}
