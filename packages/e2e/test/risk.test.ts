import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startLightProvider, TestChain, tempDir, testKeys } from "@quorate/testkit";
import { renderGenesis } from "@quorate/types";
import { expect, test } from "vitest";
import { quorate, readJson, refusal } from "./support/command.ts";
import { initHome, startNode } from "./support/node.ts";

async function report(...flags) {
  const { code, stdout, stderr } = await quorate("risk", "--json", ...flags);
  expect([code, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

function genesisFile(powers, name = undefined) {
  const { genesis } = new TestChain({ keys: testKeys(powers.length || 1), powers });
  const validators = genesis.validators
    .slice(0, powers.length)
    .map((each) => ({ ...each, name: name ?? each.name }));
  const file = join(tempDir(), "genesis.json");
  writeFileSync(file, renderGenesis({ ...genesis, validators }));
  return file;
}

test("a running node's set is read, and gives what its genesis file gives", async () => {
  const home = await initHome();
  const file = join(home, "config/genesis.json");
  // The first is a quorum by itself, so the chain runs without the others.
  const genesis = readJson(file);
  const [own] = genesis.validators;
  const absent = readJson(genesisFile([2n, 1n])).validators;
  writeFileSync(file, JSON.stringify({ ...genesis, validators: [...absent, own] }));
  const { url } = await startNode(home);

  const flags = ["--coalition", absent.map(({ address }) => address.toLowerCase()).join()];
  const live = await report("--node", url, ...flags);
  const alone = { count: 1, power: "10", validators: [{ address: own.address, power: "10" }] };
  expect(live).toMatchObject({
    source: { node: url, height: expect.any(Number) },
    validators: 3,
    power: { total: "13", quorum: "9", halt: "5", fork: "5" },
    halt: alone,
    fork: { ...alone, atLeast: 1 },
    coalition: {
      power: "3",
      branches: { atLeast: "1", atMost: "1" },
      confirmation: { power: "8", fewestValidators: 1 },
    },
    cover: { depth: 0 },
  });
  const { source: _, ...figures } = live;
  expect(await report("--genesis", file, ...flags)).toMatchObject(figures);
  expect((await quorate("risk", "--node", url)).stdout).toMatch(
    /Branches: no limit.*no number is enough.*No finite depth.*a quorum by itself/s,
  );
});

test("all pages of a large set are read at one height, and its powers stay exact", async () => {
  const power = 2n ** 52n + 1n;
  const chain = new TestChain({ keys: testKeys(151), powers: Array(151).fill(power) });
  chain.addBlock();
  const server = await startLightProvider(chain, { maxPerPage: 30 });
  server.intercept = ({ params }) => {
    if (params.page === "1") chain.addBlock();
    return false;
  };
  const found = await report("--node", server.url, "--coalition", "60%", "--depth", 37);
  const pages = server.calls.filter(({ method }) => method === "validators");
  expect(pages.map(({ params }) => params.height)).toEqual(Array(6).fill("1"));
  expect(found).toMatchObject({
    power: { total: `${151n * power}` },
    halt: { count: 51, power: `${51n * power}` },
    coalition: { validators: null, branches: { atLeast: "5", atMost: "5" } },
    // 4 × 0.9^38 / (1 − 0.9^38) is 0.0743487…
    cover: { branches: "5", survival: "0.9", deposit: "0.074349", depth: 37 },
  });
});

test("a mix that only ZLB tolerates fails, and the text gives the caveats", async () => {
  const file = genesisFile([30n, 25n, 20n, 15n, 10n], "red\u001b[31m\nline");
  const flags = ["--deceitful", 33, "--benign", "33%", "--coalition", 51, "--block-value", 3400];
  const { code, stdout } = await quorate("risk", "--genesis", file, ...flags);
  expect(code).toBe(1);
  for (const line of [
    "2 validators with power 55 (55%) can halt the chain. Less than 34 never can.",
    'power 30  "red\\u001b[31m\\nline"\n',
    "  Quorate  cannot fork, but may halt\n  ZLB      tolerated\n",
    "Branches in one round: at most 3 (a bound",
    "Over several rounds there is no limit",
    "Confirmations: power 85 (85%), which takes at least 4 validators.",
    "if they wait 28 blocks, with a deposit of 0.1 times",
    "That is 340 coins, so the set must have 1000 slashable",
    "on average only",
    "The chance is then 1, and no deposit or depth is enough.",
  ]) {
    expect(stdout).toContain(line);
  }
  const never = await report(
    "--genesis",
    file,
    "--byzantine",
    33,
    "--survival",
    1,
    "--branches",
    9,
  );
  expect(never).toMatchObject({
    mix: { quorate: { safe: true, live: true } },
    cover: { branches: "9", depth: null, stake: null },
  });
});

test("bad input is refused with its cause", async () => {
  const file = genesisFile([10n, 10n]);
  const [{ address }] = readJson(file).validators;
  const cases = [
    [["--byzantine", "-1"], /--byzantine .* expected a whole amount of voting power/],
    [["--benign", "101%"], /--benign .* from 0% to 100%/],
    [["--benign", 11, "--deceitful", 10], /together: 21 is more than the set's power, 20/],
    [["--coalition", 21], /--coalition: 21 is more than/],
    [["--coalition", "0".repeat(40)], /0{40} is not in the set/],
    [["--coalition", `${address},${address}`], /is named twice/],
    [["--survival", "1.1"], /--survival .* a chance from 0 to 1/],
    [["--deposit", "1e3"], /--deposit .* a factor such as 0.1/],
    [["--deposit", 1, "--depth", 5], /--depth .* cannot be used with .*--deposit/],
    [["--height", 5], /--genesis .* cannot be used with .*--height/],
    [["--genesis", genesisFile([])], /--genesis: .* it lists no validators/],
  ];
  for (const [flags, why] of cases) {
    expect(await quorate("risk", "--genesis", file, ...flags)).toEqual(refusal(why));
  }
});

test("a gateway that refuses is named", async () => {
  const server = await startLightProvider([]);
  server.intercept = (_, response) => Boolean(response.writeHead(403).end());
  expect(await quorate("risk", "--node", server.url, "--height", 7)).toEqual(
    refusal(/^error: http:.* gave no usable validators for height 7: HTTP status 403\n$/),
  );
});
