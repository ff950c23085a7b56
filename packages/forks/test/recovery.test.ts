import { addressOf, sha256, utf8 } from "@quorate/crypto";
import {
  genesisOf,
  makePlan,
  nextChainId,
  parseCertificate,
  parsePlan,
  parseSignature,
  planHash,
  planSignBytes,
  renderCertificate,
  renderPlan,
  renderSignature,
  signPlan,
  TransactionsReader,
  TransactionsWriter,
  tallySignatures,
  verifyCertificate,
  verifyPlan,
} from "@quorate/forks/recovery";
import { partedChains, testKeys } from "@quorate/testkit";
import {
  extensionSignBytes,
  InvalidDataError,
  parseGenesis,
  proposalSignBytes,
  renderGenesis,
  voteSignBytes,
} from "@quorate/types";
import { expect, test } from "vitest";

function forkedChain(options) {
  const parted = partedChains(options);
  return { ...parted, plan: (changes) => makePlan({ ...parted.facts, ...changes }) };
}

const certified = (plan, keys) => ({ plan, signatures: keys.map((key) => signPlan(plan, key)) });
const addresses = (keys) => keys.map(({ publicKey }) => addressOf(publicKey));
const named = (members) => members.map(({ address }) => address);

const ten = forkedChain({ size: 10, faulty: 4 });
const four = forkedChain();

test("of ten, four double-signers are removed by five of the other six", () => {
  const plan = ten.plan();
  expect(named(plan.removed)).toEqual(addresses(ten.keys.slice(0, 4)));
  expect(named(plan.restart.validators.validators)).toEqual(addresses(ten.survivors));
  const text = renderCertificate(certified(plan, ten.survivors.slice(1)));
  expect(verifyCertificate(parseCertificate(text))).toMatchObject({
    signed: 5n,
    needed: 5n,
    restsOnUnjustified: false,
  });
});

test("with two survivors offline, recovery waits for them", () => {
  const certificate = certified(ten.plan(), ten.survivors.slice(2));
  expect(() => verifyCertificate(certificate)).toThrow(/have 4 voting power, .* needs 5/);
  expect(named(tallySignatures(certificate).missing)).toEqual(addresses(ten.survivors.slice(0, 2)));
});

test("the unjustified go only on request, and then everyone else must sign", () => {
  const { plan, survivors, keys } = forkedChain({ size: 10, faulty: 4, amnesia: true });
  expect(verifyPlan(plan({ removesUnjustified: false }))).toMatchObject({ needed: 9n });
  expect(named(plan().removed)).toEqual(addresses(keys.slice(0, 4)));
  expect(() => verifyCertificate(certified(plan(), survivors.slice(1)))).toThrow(/needs 6/);
  const text = renderCertificate(certified(plan(), survivors));
  expect(verifyCertificate(parseCertificate(text)).restsOnUnjustified).toBe(true);
  const passedOff = parseCertificate(text.replaceAll('"unjustified"', '"proven"'));
  expect(() => verifyCertificate(passedOff)).toThrow(/the removed are not those/);
});

test("a coalition that withholds every polka cannot remove a whole quorum", () => {
  const { plan, fork } = forkedChain({ size: 10, faulty: 4, amnesia: true });
  expect(() => plan({ proof: { fork, polkas: [] } })).toThrow(/hold 7 of 10/);
});

test("the new chain starts from the common state, with its next validators", () => {
  const [newcomer] = testKeys(5).slice(4);
  const { plan, survivors, chains } = forkedChain({
    chainId: "bank-9",
    height: 2,
    before: { updates: [{ key: newcomer, power: 7n }] },
  });
  const genesis = parseGenesis(renderGenesis(genesisOf(plan())));
  expect(genesis).toMatchObject({
    chainId: "bank-10",
    initialHeight: 2,
    appHash: sha256(utf8("common")),
    params: chains[0].genesis.params,
  });
  expect(addresses(genesis.validators)).toEqual(addresses([newcomer, ...survivors]));
  for (const chain of chains) expect(genesis.time).toBeGreaterThan(chain.at(2).header.time);
  expect(() => signPlan(plan(), newcomer)).toThrow(/no validator of height 2/);
});

test("a chain id gains a revision", () => {
  const ids = ["a", "a-0", "a-b-19", "a-07", "-1", "a-9007199254740993"];
  const next = ["a-1", "a-1", "a-b-20", "a-07-1", "-1-1", "a-9007199254740994"];
  expect(ids.map(nextChainId)).toEqual(next);
  expect(() => nextChainId("x".repeat(49))).toThrow(/longer than 50 bytes/);
});

test("a proof from above the first differing height makes no plan", () => {
  const { chains, fork, plan } = forkedChain({
    txs: [
      [["a"], []],
      [["b"], []],
    ],
  });
  const blocks = chains.map((chain) => chain.at(4));
  // All four signed both of these, so a slot is cleared to leave one unaccused.
  const commits = blocks.map(({ commit }, side) => {
    return { ...commit, signatures: commit.signatures.with(side, fork.commits[0].signatures[3]) };
  });
  const branches = blocks.map(({ header }) => ({ first: header, tip: header }));
  const proof = { fork: { ...fork, height: 4, commits }, polkas: [] };
  expect(() => plan({ proof, branches })).toThrow(/forked earlier/);
});

test("what signs a plan is no vote, proposal or extension", () => {
  const { blockId } = four.fork.commits[0];
  const content = { height: 0, round: 0, timestamp: 0n, blockId };
  const others = [
    voteSignBytes("c", { ...content, type: "prevote" }),
    proposalSignBytes("c", { ...content, polRound: -1, validRound: -1 }),
    extensionSignBytes("c", { ...content, extension: new Uint8Array() }),
  ];
  for (const bytes of others) expect(bytes[0]).toBeGreaterThan(0);
  expect(planSignBytes(planHash(four.plan()))[0]).toBe(0);
});

test("a wrong signature is named, and counts for nothing", () => {
  const plan = ten.plan();
  const { signatures } = certified(plan, ten.survivors);
  const [own, other] = signatures;
  const [culprit] = ten.keys;
  const byCulprit = {
    ...own,
    address: addressOf(culprit.publicKey),
    signature: culprit.sign(planSignBytes(own.planHash)),
  };
  const otherChain = forkedChain({ size: 10, faulty: 4, chainId: "other" }).plan();
  const foreign = signPlan(otherChain, ten.survivors[0]);
  const otherPlan = ten.plan({ transactions: { ...plan.transactions, count: 3 } });
  for (const [wrong, why] of [
    [other, /signs twice/],
    [{ ...own, signature: other.signature }, /not the signature of/],
    [{ ...own, signature: own.signature.slice(1) }, /not the signature of/],
    [foreign, /another chain/],
    [{ ...own, signature: foreign.signature }, /not the signature of/],
    [signPlan(otherPlan, ten.survivors[0]), /it is for plan/],
    [byCulprit, /removed by the plan/],
  ]) {
    const verify = () => verifyCertificate({ plan, signatures: [...signatures.slice(1), wrong] });
    expect(verify).toThrow(/^signature 6: /);
    expect(verify).toThrow(why);
  }
});

function* leaves(value, path = []) {
  if (value === null || typeof value !== "object") yield path;
  else for (const key of Object.keys(value)) yield* leaves(value[key], [...path, key]);
}

function changed(value) {
  if (typeof value === "number") return value + 1;
  if (!value) return "AA";
  const at = /^\d{4}-/.test(value) ? 3 : 0;
  return value.slice(0, at) + (value[at] === "1" ? "2" : "1") + value.slice(at + 1);
}

test("no value of a certificate can change, but for priorities and absent votes", () => {
  const text = renderCertificate(certified(four.plan(), four.survivors));
  const paths = [...leaves(JSON.parse(text))];
  const unnoticed = paths.filter((path) => {
    const json = JSON.parse(text);
    const parent = path.slice(0, -1).reduce((value, key) => value[key], json);
    parent[path.at(-1)] = changed(parent[path.at(-1)]);
    try {
      verifyCertificate(parseCertificate(JSON.stringify(json)));
      return path.at(-1) !== "proposer_priority" && parent.block_id_flag !== 1;
    } catch (error) {
      expect(error, path.join(".")).toBeInstanceOf(InvalidDataError);
      return false;
    }
  });
  expect(paths.length).toBeGreaterThan(100);
  expect(unnoticed).toEqual([]);
});

test("a file that is cut short, newer or of another kind is refused", () => {
  const certificate = certified(four.plan(), four.survivors);
  const files = [
    [parsePlan, renderPlan(certificate.plan)],
    [parseSignature, renderSignature(certificate.signatures[0])],
    [parseCertificate, renderCertificate(certificate)],
  ];
  for (const [index, [parse, text]] of files.entries()) {
    expect(parse(`\uFEFF${text.replaceAll("\n", "\r\n")}`)).toEqual(parse(text));
    expect(() => parse(text.slice(0, -20))).toThrow(/cut short/);
    expect(() => parse(text.replace('"version": 1', '"version": 2'))).toThrow(/upgrade/);
    expect(() => parse(files.at(index - 1)[1])).toThrow(/but this is its \w+ file/);
  }
});

test("the file of transactions holds each once, and none can be added, dropped or moved", () => {
  const { chains, facts } = forkedChain({ txs: [[["a", "both"], ["c"]], [["both", "b"]]] });
  const writer = new TransactionsWriter();
  const blocks = chains.map((chain) => chain.blocks.slice(2).map(({ block }) => block));
  const lines = [
    writer.firstLine,
    ...blocks.flat().flatMap(({ header, txs }) => [...writer.linesOf(header, txs)]),
  ];
  const branches = blocks.map((all) => ({ first: all[0].header, tip: all.at(-1).header }));
  const read = (some) => {
    const transactions = { ...facts.transactions, count: writer.count };
    const reader = new TransactionsReader({ branches, transactions });
    const txs = some.flatMap((line) => reader.read(line) ?? []);
    reader.finish();
    return txs.map((tx) => new TextDecoder().decode(tx));
  };
  expect(read(lines)).toEqual(["a", "both", "c", "b"]);
  for (const [index, line] of lines.entries()) {
    expect(() => read(lines.toSpliced(index, 1))).toThrow(InvalidDataError);
    expect(() => read(lines.slice(0, index))).toThrow(InvalidDataError);
    expect(() => read(lines.toSpliced(index + 1, 0, '{"tx":"eA=="}'))).toThrow(InvalidDataError);
    if (index === 0) continue;
    const swapped = lines.toSpliced(index - 1, 2, line, lines[index - 1]);
    expect(() => read(swapped)).toThrow(InvalidDataError);
  }
});
