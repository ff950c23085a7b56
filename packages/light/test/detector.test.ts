import { addressOf, toHex } from "@quorate/crypto";
import { forgeBlock, lightBlockJson, TestChain, testKeys, testValidators } from "@quorate/testkit";
import { evidenceSchema, fromJson, rivalHeight, verifyAttack } from "@quorate/types";
import { expect, test } from "vitest";
import { ForkError, reportFork } from "../src/index.ts";
import { network, OPTIONS, restlessChain } from "./fixtures.ts";

const chain = new TestChain().addBlocks(9);
const addresses = (keys) => keys.map(({ publicKey }) => toHex(addressOf(publicKey))).sort();
const received = ({ calls }) =>
  calls
    .filter(({ method }) => method === "broadcast_evidence")
    .map(({ params }) => params.evidence);
const lunatic = (real, keys, header) =>
  forgeBlock(real, keys, { validators: testValidators(keys), header });

/** The primary serves the chain up to the forged block, and the witness the whole chain. */
async function attack(real, forged, prepare = (_servers) => {}) {
  const { primary, witnesses, verify } = await network(real, real);
  const { height } = forged.header;
  primary.source = [...real.blocks.slice(0, height - 1), forged].map(lightBlockJson);
  const fork = await verify({ height }).catch((error) => error);
  expect(fork).toBeInstanceOf(ForkError);
  prepare({ primary, witness: witnesses[0] });
  const report = await reportFork(fork, {
    ...OPTIONS,
    now: () => real.at(real.height).header.time,
  });
  return { ...report, primary, witness: witnesses[0] };
}

function judge(real, json) {
  const evidence = fromJson(evidenceSchema, json, "");
  const { header, validators } = real.at(evidence.commonHeight);
  const scene = { chainId: real.chainId, validators, blockTime: header.time };
  verifyAttack(evidence, scene, real.at(rivalHeight(evidence, real.height)));
}

const [two, three] = [chain.keys.slice(0, 2), chain.keys.slice(1)];

test.each([
  ["lunatic", lunatic(chain.at(6), two), two],
  ["equivocation", forgeBlock(chain.at(6), three), three],
  ["amnesia", forgeBlock(chain.at(6), three, { round: 2 }), []],
])(
  "an attack by %s is named, and each side gets evidence against the other",
  async (kind, forged, guilty) => {
    const { attacks, primary, witness } = await attack(chain, forged);
    expect(attacks).toMatchObject([
      { kind, height: 6, accused: primary.url, guilty: addresses(guilty), accepted: true },
      { kind, height: 6, accused: witness.url, accepted: true },
    ]);
    expect([received(witness), received(primary)]).toEqual(
      attacks.map(({ evidence }) => [evidence]),
    );
    judge(chain, attacks[0].evidence);
    expect(() => judge(chain, attacks[1].evidence)).toThrow("the chain's own");
  },
);

test("a height that the chain has not reached is an attack once its time has passed", async () => {
  const { attacks } = await attack(chain, lunatic(chain.at(7), two, { height: 500 }));
  expect(attacks[0]).toMatchObject({ kind: "lunatic", height: 500, guilty: addresses(two) });
  judge(chain, attacks[0].evidence);
});

test("in a long trace, the evidence is of the first block at which the sides part", async () => {
  const [real, twin] = [restlessChain(6), restlessChain(6)];
  const keys = testKeys(13);
  for (let index = 6; index < 12; index++) {
    const updates = [
      { key: keys[index], power: 0n },
      { key: keys[index + 1], power: 10n },
    ];
    real.addBlock({ updates });
    twin.addBlock({ updates, txs: [Uint8Array.of(1)] });
  }
  const { verify } = await network(twin, real);
  const options = { ...OPTIONS, now: () => real.at(12).header.time };
  const { attacks } = await reportFork(await verify().catch((error) => error), options);
  expect(attacks).toMatchObject(Array(2).fill({ kind: "equivocation", height: 7 }));
  judge(real, attacks[0].evidence);
});

test("lunatics who joined just after the trusted block are judged from the height they joined", async () => {
  const [newcomer] = testKeys(5).slice(4);
  const real = new TestChain();
  real.addBlock({ updates: [{ key: newcomer, power: 100n }] });
  real.addBlocks(7);
  const { primary, verify } = await network(real, real);
  primary.source = [...real.blocks.slice(0, 5), lunatic(real.at(6), [newcomer])].map(
    lightBlockJson,
  );
  const fork = await verify({ root: { height: 2, hash: real.at(2).blockId.hash } }).catch(
    (error) => error,
  );
  const { attacks } = await reportFork(fork, { ...OPTIONS, now: () => real.at(8).header.time });
  expect(attacks[0]).toMatchObject({
    guilty: addresses([newcomer]),
    evidence: { value: { CommonHeight: "3" } },
  });
  judge(real, attacks[0].evidence);
});

test("a primary that falls silent once found out is accused all the same", async () => {
  const { attacks, lines } = await attack(chain, forgeBlock(chain.at(6), three), ({ primary }) => {
    primary.source = [];
  });
  expect(attacks).toMatchObject([{ kind: "equivocation", accepted: true }]);
  expect(lines[1]).toMatch(/^no evidence was built against/);
});

test("refused evidence is built again, from the commit that the receiver has settled on", async () => {
  const settled = new TestChain().addBlocks(5).addBlocks(2, { absent: [0] });
  const { attacks } = await attack(chain, forgeBlock(chain.at(6), chain.keys), ({ witness }) => {
    witness.intercept = ({ method }, response) => {
      if (method !== "broadcast_evidence" || witness.source === settled) return false;
      witness.source = settled;
      return Boolean(response.writeHead(503).end());
    };
  });
  expect([attacks[0].accepted, attacks[0].guilty.length]).toEqual([true, 3]);
  judge(settled, attacks[0].evidence);
});

const strangers = new TestChain({ keys: testKeys(8).slice(4) }).addBlocks(9);

test.each([
  ["is away", []],
  ["lies", strangers],
])("a primary that %s is replaced by a witness", async (_, source) => {
  const { primary, witnesses, verify } = await network(chain, chain, chain);
  primary.source = source;
  const notices = [];
  const { block, reports } = await verify({ onReplaced: (notice) => notices.push(notice) });
  expect(block.header).toEqual(chain.at(9).header);
  expect(reports).toContainEqual(
    expect.objectContaining({ witness: witnesses[1].url, outcome: "agrees" }),
  );
  expect(notices).toEqual([
    expect.stringMatching(`^witness ${witnesses[0].url} replaces .*${primary.url}`),
  ]);
});

test.each([
  ["is away", []],
  ["lies", strangers],
])("a primary that %s does not leave its only witness unchecked", async (_, source) => {
  const { primary, verify } = await network(chain, chain);
  primary.source = source;
  await expect(verify()).rejects.toThrow(primary.url);
});
