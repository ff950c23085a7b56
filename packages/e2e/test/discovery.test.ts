import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@quorate/runtime";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { quorate, readJson, refusal } from "./support/command.ts";
import { anyPort, configure, json, newcomer } from "./support/newcomer.ts";
import { initHome } from "./support/node.ts";
import { eventually, hashAt, heightAt, reach, rpc } from "./support/rpc.ts";
import { writeTestnet } from "./support/testnet.ts";

const like = (pattern) => expect.stringMatching(pattern);

async function findings({ home }, wait = 1) {
  const report = await json("doctor", "--home", home, "--wait", wait);
  return report.findings.map(({ level, check, message }) => `${level} ${check}: ${message}`);
}

const problemsIn = (lines) => lines.filter((line) => line.startsWith("problem"));

test("a node that knows only a seed follows the chain, and again from its book without the seed", async () => {
  const [site] = await writeTestnet(1);
  const seed = await newcomer(site, { seedMode: true });
  const seeds = [seed.address];
  configure(site.home, { seeds, pex: true, addrBookStrict: false });
  const node = await newcomer(site, { seeds });
  expect(problemsIn(await findings(node))).toEqual([like(/no peers: .* none of its seeds$/)]);

  const runningSeed = seed.start();
  await eventually(() => rpc(seed.rpc, "status"));
  const stopped = await findings(node);
  expect([stopped, problemsIn(stopped)]).toEqual([
    expect.arrayContaining(["ok peers: 1 of 1 seeds answer"]),
    [],
  ]);
  expect(problemsIn(await findings(seed))).toEqual([]);
  const first = node.start();
  await eventually(() => rpc(node.rpc, "status"));
  expect(await findings(node)).toContainEqual(
    like(/^problem peers: .*seeds answer, but have named no/),
  );

  site.start();
  await first.whileAlive(reach(node.rpc, 3));
  expect(await hashAt(node.rpc, 3)).toBe(await hashAt(site.rpc, 3));
  const { nodeId } = await json("show-node-id", "--home", site.home);
  const { peers } = await rpc(node.rpc, "net_info");
  expect(peers.map(({ node_info }) => node_info.id)).toEqual([nodeId]);

  // The node comes back at another port, so that only its own book can bring the two together.
  await eventually(() => readJson(node.book).addresses.some(({ reached }) => reached));
  await Promise.all([first.stop("SIGKILL"), runningSeed.stop()]);
  configure(node.home, { laddr: await anyPort() });
  const withoutSeed = await findings(node);
  expect(withoutSeed).toContain("ok peers: 1 of 1 peers from the address book answer");
  expect(problemsIn(withoutSeed)).toEqual([]);
  const height = (await heightAt(site.rpc)) + 2;
  const second = node.start();
  await second.whileAlive(reach(node.rpc, height));
  expect(await hashAt(node.rpc, height)).toBe(await hashAt(site.rpc, height));
  expect((await rpc(node.rpc, "net_info")).peers).toMatchObject([{ is_outbound: true }]);
});

test("the operators' commands mind the address book, wherever it is", async () => {
  const home = await initHome();
  const book = join(tempDir(), "book.json");
  configure(home, { addrBookFile: book });
  writeFileSync(book, "{");
  const damaged = await findings({ home });
  expect([damaged, problemsIn(damaged)]).toEqual([
    expect.arrayContaining([like(/^note peers: .*without its address book/)]),
    [],
  ]);
  writeFileSync(book, '{ "format_version": 2 }');
  expect(problemsIn(await findings({ home }))).toEqual([like(/book.json: .*format version 2/)]);
  expect(await quorate("node", "--home", home)).toEqual(refusal(/book.json: .*format version 2/));

  const out = tempDir();
  await json("backup", "--home", home, "--out", out);
  expect(loadConfig(out).p2p.addrBookFile).toBe(join(out, "config/addrbook.json"));
  expect(readJson(out, "config/addrbook.json")).toEqual({ format_version: 2 });
  const kept = await json("unsafe-reset-all", "--home", home, "--keep-addr-book");
  expect(kept.removed).not.toContain(book);
  expect((await json("unsafe-reset-all", "--home", home)).removed).toContain(book);
  expect(existsSync(book)).toBe(false);
});
