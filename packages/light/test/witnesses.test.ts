import { lightBlockJson, TestChain, testKeys } from "@quorate/testkit";
import { expect, test } from "vitest";
import { comparePriorities, crossCheck, ForkError, Walk } from "../src/index.ts";
import { network, OPTIONS, providerAt } from "./fixtures.ts";

const chain = new TestChain().addBlocks(8);
const fork = new TestChain().addBlocks(4).addBlocks(4, { txs: [Uint8Array.of(1)] });
const forgery = new TestChain({ keys: testKeys(8).slice(4) }).addBlocks(8);
const behind = new TestChain().addBlocks(7);
const outcomes = ({ reports }) => reports.map(({ outcome }) => outcome);

test("one agreeing witness suffices beside a liar and one that is behind", async () => {
  const { verify } = await network(chain, forgery, behind, chain);
  expect(outcomes(await verify())).toEqual(["faulty", "unavailable", "agrees"]);
});

test("a conflicting header that verifies is a fork, whoever else agrees", async () => {
  const { verify } = await network(chain, chain, fork);
  const error = await verify().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ForkError);
  expect([error.primary.signed.header, error.witness.signed.header]).toEqual([
    chain.at(8).header,
    fork.at(8).header,
  ]);
});

test.each([
  ["behind", behind],
  ["faulty", forgery],
])("with the only witness %s, nothing is trusted and no fork is claimed", async (_, theirs) => {
  const { verify } = await network(chain, theirs);
  await expect(verify()).rejects.toThrow(/^no witness confirmed height 8, so nothing was cross/);
});

test("a witness that rate-limits, and then lags, is asked again", async () => {
  const {
    verify,
    witnesses: [witness],
  } = await network(chain, behind);
  witness.intercept = (_, response) => {
    if (witness.calls.length === 3) witness.source = chain;
    return witness.calls.length === 1 && Boolean(response.writeHead(429).end());
  };
  expect(outcomes(await verify())).toEqual(["agrees"]);
});

test("the trusted hash needs no witness, and outweighs one", async () => {
  const { verify } = await network(chain, [], forgery);
  expect(outcomes(await verify({ height: 1 }))).toEqual(["unavailable", "faulty"]);
});

test("a silent witness is given up once another has agreed and the grace is over", async () => {
  const { primary, witnesses } = await network(chain, chain, chain);
  witnesses[0].intercept = () => true;
  const walk = new Walk(providerAt(primary.url), {
    ...OPTIONS,
    now: () => chain.at(8).header.time,
  });
  const providers = witnesses.map(({ url }) => providerAt(url));
  const claim = { walk, trace: [chain.at(1), chain.at(8)] };
  const reports = await crossCheck(claim, { providers, graceMs: 1 });
  expect(outcomes({ reports })).toEqual(["unavailable", "agrees"]);
});

test("a witness that conflicts and then falls silent is given up in time", async () => {
  const { primary, witnesses } = await network(chain, forgery, chain);
  witnesses[0].intercept = ({ method }) => method === "validators";
  const now = () => chain.at(8).header.time;
  const walk = new Walk(providerAt(primary.url), { ...OPTIONS, now });
  const providers = witnesses.map(({ url }) => providerAt(url));
  const claim = { walk, trace: [chain.at(1), chain.at(8)] };
  expect(await crossCheck(claim, { providers, backingMs: 1 })).toMatchObject([
    { outcome: "unavailable", detail: expect.stringContaining("no answer within 1 ms") },
    { outcome: "agrees" },
  ]);
});

test("proposer priorities, which no hash covers, are compared", async () => {
  const altered = lightBlockJson(chain.at(8));
  altered.validator_set.validators[2].proposer_priority = "12345";
  const { witnesses } = await network(chain, chain, [altered], []);
  const [honest, differing, away] = witnesses.map(({ url }) => providerAt(url));
  const compare = (...providers) => comparePriorities(chain.at(8), { providers });
  await expect(compare(honest, away)).resolves.toBeUndefined();
  await expect(compare(honest, differing)).rejects.toThrow(/differ on the proposer priorities/);
  await expect(compare(away)).rejects.toThrow(/no witness confirmed the proposer priorities/);
});
