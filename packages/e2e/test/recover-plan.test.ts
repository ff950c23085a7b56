import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { addressOf, toHex, utf8 } from "@quorate/crypto";
import {
  makePlan,
  parsePlan,
  renderPlan,
  renderSignature,
  signPlan,
} from "@quorate/forks/recovery";
import { partedChains } from "@quorate/testkit";
import { DEFAULT_PARAMS, renderValidatorKey } from "@quorate/types";
import { expect, test } from "vitest";
import { edit, quorate, readJson, refusal } from "./support/command.ts";
import { forkedSites, homeOf, serveBranch } from "./support/forked-sites.ts";

const nameOf = (key) => toHex(addressOf(key.publicKey));
const sign = (plan, home, ...flags) => quorate("recover", "sign", plan, "--home", home, ...flags);

async function json(running) {
  const { code, stdout, stderr } = await running;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("six survivors of ten plan a recovery, which waits at four signatures and passes at five", async () => {
  const txs = [
    [["a", "both"], ["c"]],
    [["both", "b"], [], ["d"]],
  ];
  const sites = await forkedSites({ size: 10, faulty: 4, txs });
  const { planFile, certificate, survivors, chains, urls } = sites;
  const planned = await json(sites.draw(urls, "--json"));
  expect(planned).toMatchObject({
    newChainId: "test-chain-1",
    height: 3,
    lastBlockHash: toHex(chains[0].at(2).blockId.hash),
    removed: sites.keys.slice(0, 4).map((key) => ({ address: nameOf(key), reason: "proven" })),
    validators: survivors.map((key) => ({ address: nameOf(key) })),
    transactions: 5,
    neededPower: "5",
  });
  const listed = readFileSync(planned.transactionsFile);
  const hash = toHex(createHash("sha256").update(listed).digest());
  expect(readJson(planFile).transactions.hash).toBe(hash);

  // Since nothing is overwritten, this passes only if it writes the same plan.
  const lagging = partedChains({ size: 10, faulty: 4, txs: [[txs[0][0]], txs[1]] }).chains[0];
  const again = await sites.draw([await serveBranch(lagging), urls[1], urls[0], urls[1]]);
  expect(again.stdout).toContain(`Plan ${planned.planHash}`);

  // One operator halted before it decided the forked height.
  const home = await homeOf(chains[1], survivors[0], { upTo: 2 });
  const { out } = await json(sign(planFile, home, "--json"));
  const plan = parsePlan(readFileSync(planFile, "utf8"));
  const others = survivors.slice(1, 5).map((key) => {
    const file = join(sites.folder, `${nameOf(key)}.json`);
    writeFileSync(file, renderSignature(signPlan(plan, key)));
    return file;
  });
  const certify = (...files) =>
    quorate("recover", "certify", planFile, ...files, "--out", certificate);
  const offline = [survivors[0], survivors[5]].map(nameOf).join(".*\n.*");
  expect(await certify(...others)).toEqual(refusal(new RegExp(`recovery waits.*\n.*${offline}`)));
  expect(await certify(...others, others[0])).toEqual(refusal(/has signed already/));
  expect(existsSync(certificate)).toBe(false);
  expect((await certify(...others, out)).stdout).toContain("Certified: 5 voting power");

  for (const file of [certificate, planned.transactionsFile]) {
    const windows = `\uFEFF${readFileSync(file, "utf8").replaceAll("\n", "\r\n")}`;
    writeFileSync(file, windows, "utf16le");
  }
  const verify = ["recover", "verify", certificate, "--transactions", planned.transactionsFile];
  expect(await json(quorate(...verify, "--json"))).toMatchObject({ signedPower: "5" });
  writeFileSync(planned.transactionsFile, `${listed}`.replace("ZA==", "ZQ=="));
  expect(await quorate(...verify)).toEqual(
    refusal(/block 5 of branch \d do not have its data hash/),
  );
});

test("no plan comes of a gateway that lies, or of half the branches", async () => {
  const { draw, urls, chains, folder } = await forkedSites();
  const liar = await serveBranch(chains[1], (block) => ({ ...block, txs: [utf8("other")] }));
  expect(await draw([urls[0], liar])).toEqual(refusal(/wrong data hash/));
  const invented = partedChains().chains[1];
  invented.addBlock({ absent: [2, 3] });
  expect(await draw([urls[0], await serveBranch(invented)])).toEqual(refusal(/two thirds/));
  const earlier = partedChains({ before: { txs: [utf8("x")] } }).chains[1];
  expect(await draw([urls[0], await serveBranch(earlier)])).toEqual(refusal(/forked earlier/));
  expect(await draw([urls[0]])).toEqual(refusal(/no gateway has the proof's block/));
  expect(readdirSync(folder)).toEqual(["proof.json"]);
  expect((await draw([urls[0]], "--missing-branch")).stdout).toMatch(
    /Warning: the branch .* is missing/,
  );
});

test("an operator signs only a plan that fits its own chain, and only one", async () => {
  const { draw, urls, chains, folder, planFile, survivors, keys } = await forkedSites();
  await draw(urls);
  const [key] = survivors;
  const elsewhere = (options) => homeOf(partedChains(options).chains[0], key);
  const evidence = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 1n };
  for (const [home, why] of [
    [await elsewhere({ chainId: "other" }), /this is "other"/],
    [await elsewhere({ before: { txs: [utf8("x")] } }), /another last common block/],
    [
      await elsewhere({ params: { ...DEFAULT_PARAMS, evidence } }),
      /another set of consensus param/,
    ],
    [await homeOf(chains[0], key, { upTo: 1 }), /ends at height 1, before the fork/],
    [await homeOf(chains[0], keys[0]), /removed by the plan/],
  ]) {
    expect(await sign(planFile, home)).toEqual(refusal(why));
    expect(existsSync(join(home, "data/signed-plans"))).toBe(false);
  }

  const home = await homeOf(chains[0], key);
  const config = join(home, "config/config.toml");
  edit(config, /^/, 'priv_validator_laddr = "tcp://127.0.0.1:0"\n');
  expect(await sign(planFile, home)).toEqual(refusal(/remote signer.*--key/));
  const withKey = ["--key", join(folder, "key.json")];
  writeFileSync(withKey[1], renderValidatorKey(key));
  // The signature is on record even though it could not be written out.
  expect(await sign(planFile, home, ...withKey, "--out", planFile)).toEqual(
    refusal(/ever overwritten/),
  );

  const second = join(folder, "second.json");
  await draw([urls[1]], "--missing-branch", "--out", second);
  expect(await sign(second, home, ...withKey)).toEqual(refusal(/has signed plan .*--unsafe-sign/));
  await json(sign(planFile, home, ...withKey, "--json"));
  expect(await sign(second, home, ...withKey, "--unsafe-sign-another-plan")).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/blocks that the plan's branches lack.*\n.*forks again/),
  });
});

test("an operator whose polka clears a validator does not sign its removal", async () => {
  const sites = await forkedSites({ size: 10, faulty: 4, amnesia: true });
  const { draw, urls, planFile, chains, keys, polka } = sites;
  expect((await draw(urls, "--out", `${planFile}.kept`)).stdout).toMatch(
    /Removed: nobody.*Kept: 4/s,
  );
  expect(await json(draw(urls, "--remove-unjustified", "--json"))).toMatchObject({
    neededPower: "6",
    restsOnUnjustified: true,
  });
  const earlier = polka(1, 1, [1, 2, 3, 4, 7, 8, 9]);
  const witness = await homeOf(chains[1], keys[9], { polkas: [earlier] });
  expect(await sign(planFile, witness)).toEqual(
    refusal(`its polkas clear ${nameOf(keys[0])}, whom`),
  );
  const undecided = await homeOf(chains[1], keys[9], { upTo: 2 });
  expect(await sign(planFile, undecided)).toEqual(refusal(/Run it until it halts/));
  const bystander = await homeOf(chains[1], keys[9], { polkas: sites.facts.proof.polkas });
  expect((await sign(planFile, bystander)).stdout).toMatch(/without proof.*Signed as/s);
});

test("nobody signs a plan whose chain would begin in the future", async () => {
  const { facts, chains, survivors, planFile } = await forkedSites({ genesisTime: 2n ** 63n });
  writeFileSync(planFile, renderPlan(makePlan(facts)));
  const home = await homeOf(chains[0], survivors[0]);
  expect(await sign(planFile, home)).toEqual(refusal(/would not begin until 2262/));
});
