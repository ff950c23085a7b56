import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { baseApplication, serveAbci } from "@quorate/abci";
import { expect, onTestFinished, test } from "vitest";
import { readJson } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";
import { rpc } from "./support/rpc.ts";

const digest = (data) => createHash("sha256").update(data).digest("hex");

test("a 60 MB genesis reaches an application over gRPC, and a client in chunks", async () => {
  const home = await initHome();
  const file = join(home, "config/genesis.json");
  const state = "0123456789".repeat(6_000_000);
  writeFileSync(file, JSON.stringify({ ...readJson(file), app_state: state }));
  let received: string;
  const application = {
    ...baseApplication,
    initChain(request) {
      received = digest(request.appStateBytes);
      return baseApplication.initChain(request);
    },
  };
  const server = await serveAbci(application, { host: "127.0.0.1", port: 0 }, "grpc");
  onTestFinished(() => server.close());
  const { url } = await startNode(home, "--proxy-app", server.address, "--abci", "grpc");
  expect(received).toBe(digest(`"${state}"`));

  const chunks = [];
  for (const chunk of ["0", "1", "2", "3"]) {
    chunks.push(Buffer.from((await rpc(url, "genesis_chunked", { chunk })).data, "base64"));
  }
  expect(digest(JSON.parse(Buffer.concat(chunks)).app_state)).toBe(digest(state));
});
