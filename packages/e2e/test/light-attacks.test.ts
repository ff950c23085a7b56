import { addressOf, toHex } from "@quorate/crypto";
import { RpcProvider } from "@quorate/light";
import {
  forgeBlock,
  freePort,
  lightBlockJson,
  startLightProvider,
  TestChain,
  tempDir,
  testValidators,
} from "@quorate/testkit";
import {
  blockSchema,
  evidenceHash,
  evidenceListHash,
  evidenceSchema,
  fromJson,
  SECOND,
} from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { quorate, Running } from "./support/command.ts";
import { Devnet } from "./support/devnet.ts";
import { readKey } from "./support/double-voter.ts";
import { startCometbftChain } from "./support/light.ts";
import { eventually, heightAt, reach, rpc } from "./support/rpc.ts";

const COMETBFT = process.env.COMETBFT_BIN;
const addressIn = ({ publicKey }) => toHex(addressOf(publicKey));
const lunatic = (real, keys) =>
  forgeBlock(real, keys, {
    validators: testValidators(keys),
    header: { appHash: Uint8Array.of(1) },
  });

async function blockAt(url, height) {
  await reach(url, height);
  const node = new RpcProvider(url);
  const validators = await node.validators(height);
  return { ...(await node.signedHeader(height)), validators, nextValidators: validators };
}

/** Runs `light verify` from the root, with a primary that serves the forgery and an honest witness. */
async function detect(root, forged, witness) {
  const primary = await startLightProvider([root, forged].map(lightBlockJson));
  const trust = [
    "--trust-height",
    root.header.height,
    "--trust-hash",
    toHex(root.commit.blockId.hash),
  ];
  const { code, stdout, stderr } = await quorate(
    "light",
    "verify",
    "--primary",
    primary.url,
    "--witness",
    witness,
    ...trust,
    "--json",
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(`fork at height ${forged.header.height}`),
  ]);
  return JSON.parse(stdout).attacks;
}

/** The first block from `height` on that holds evidence. */
function nextEvidence(url, first) {
  let height = first;
  return eventually(async () => {
    const { block } = await rpc(url, "block", { height: String(height) });
    height++;
    return block.evidence.evidence.length > 0 && block;
  }, "a block with evidence");
}

test("each kind of attack is detected and committed, and the ledger slashes exactly the guilty", async () => {
  const devnet = await (await Devnet.inTest()).start("--app", "ledger", "--sentries", 0);
  const [witness, other] = devnet.gateways;
  const keys = [0, 1, 2, 3].map((site) =>
    readKey(devnet.find(site, "node").home, "priv_validator_key.json"),
  );
  const root = await blockAt(witness, 1);
  await reach(witness, 4);

  async function play(forged) {
    const before = await heightAt(other);
    const [attack] = await detect(root, forged, witness);
    expect(attack).toMatchObject({ accepted: true });
    const { header, evidence } = await nextEvidence(other, before + 1);
    expect(evidence.evidence).toEqual([attack.evidence]);
    const { finalize_block_events: events } = await rpc(other, "block_results", {
      height: header.height,
    });
    const slashed = (events ?? [])
      .filter(({ type }) => type === "slash")
      .map(({ attributes }) => attributes[0].value);
    return { kind: attack.kind, guilty: attack.guilty, slashed, block: header.height };
  }

  const third = await blockAt(witness, 3);
  const amnesia = await play(forgeBlock(third, keys.slice(1), { round: third.commit.round + 1 }));
  expect(amnesia).toMatchObject({ kind: "amnesia", guilty: [], slashed: [] });

  // At the tip, whose commit no block holds yet.
  const tip = await blockAt(witness, (await heightAt(witness)) + 1);
  const lunatics = keys.slice(0, 2).map(addressIn).sort();
  const madness = await play(lunatic(tip, keys.slice(0, 2)));
  expect(madness).toMatchObject({ kind: "lunatic", guilty: lunatics, slashed: lunatics });

  const signers = third.commit.signatures
    .filter(({ flag }) => flag === 2)
    .map(({ validatorAddress }) => toHex(validatorAddress));
  const twice = keys
    .slice(0, 3)
    .map(addressIn)
    .filter((address) => signers.includes(address))
    .sort();
  const slashed = twice.filter((address) => !lunatics.includes(address));
  // Another header than the first attack's, since each counts once.
  const header = { time: third.header.time + 1n };
  const equivocation = await play(forgeBlock(third, keys.slice(0, 3), { header }));
  expect(equivocation).toMatchObject({ kind: "equivocation", guilty: twice, slashed });

  const { validators } = await blockAt(other, Number(equivocation.block) + 2);
  const innocent = keys
    .map(addressIn)
    .filter((address) => ![...lunatics, ...twice].includes(address));
  expect(validators.validators.map(({ address }) => toHex(address))).toEqual(innocent.sort());
  // Even the equivocation, a whole commit by the height's validators, alerts and halts nothing.
  for (const site of [0, 1, 2, 3]) {
    const url = devnet.gateways[site];
    await reach(url, Number(equivocation.block) + 3);
    expect(await rpc(url, "fork")).toEqual({ fork: null });
    const metrics = await (await fetch(`${devnet.find(site, "node").metrics}/metrics`)).text();
    expect(metrics).toMatch(/^quorate_consensus_light_attacks_total\S* 3$/m);
    expect(metrics).toMatch(/^quorate_consensus_fork_height\S* 0$/m);
  }
  // The verifying proxy reads blocks with such evidence, and the updates that it brings.
  for (const route of ["block", "block_results"]) {
    const params = { height: madness.block };
    expect(await rpc(devnet.summary.light, route, params)).toEqual(await rpc(other, route, params));
  }
});

test.for([
  ["lunatic", lunatic],
  ["equivocation", forgeBlock],
])(
  "a CometBFT node accepts and commits our evidence of an attack by %s",
  async ([kind, forge], { skip }) => {
    skip(!COMETBFT, "COMETBFT_BIN is not set");
    const { home, url } = await startCometbftChain(COMETBFT);
    const key = readKey(home, "priv_validator_key.json");
    const [attack] = await detect(await blockAt(url, 1), forge(await blockAt(url, 3), [key]), url);
    expect(attack).toMatchObject({ kind, guilty: [addressIn(key)], accepted: true });
    const json = await nextEvidence(url, 4);
    expect(json.evidence.evidence).toEqual([attack.evidence]);
    const { header, evidence } = fromJson(blockSchema, json, "block");
    expect(toHex(evidenceListHash(evidence))).toBe(toHex(header.evidenceHash));
    const { hash } = await rpc(url, "broadcast_evidence", { evidence: attack.evidence });
    expect(hash).toBe(Buffer.from(evidenceHash(evidence[0])).toString("base64"));
  },
);

test.for([
  ["lunatic", (real, keys) => lunatic(real, keys.slice(2))],
  ["equivocation", (real, keys) => forgeBlock(real, keys.slice(1))],
  ["amnesia", (real, keys) => forgeBlock(real, keys.slice(1), { round: 1 })],
])(
  "cometbft light builds the same evidence of an attack by %s, against both sides",
  async ([kind, forge], { skip }) => {
    skip(!COMETBFT, "COMETBFT_BIN is not set");
    const genesisTime = BigInt(Date.now()) * 1_000_000n - 60n * SECOND;
    const chain = new TestChain({ genesisTime, powers: [5n, 10n, 20n, 20n] }).addBlocks(7);
    const [root, forged] = [chain.at(2), forge(chain.at(6), chain.keys)];
    const sides = [
      await startLightProvider(chain),
      await startLightProvider([root, forged].map(lightBlockJson)),
    ];
    // It will not start unless its primary takes a WebSocket.
    new WebSocketServer({ server: sides[1].server }).on("connection", (socket) =>
      socket.on("error", () => socket.terminate()),
    );
    const address = `127.0.0.1:${await freePort()}`;
    const flags = [
      ...["light", chain.chainId, "--home-dir", tempDir(), "--laddr", `tcp://${address}`],
      ...[
        "--primary",
        sides[1].url,
        "--witnesses",
        sides[0].url,
        "--height",
        2,
        "--hash",
        toHex(root.blockId.hash),
      ],
    ];
    const theirs = new Running(flags, { program: [COMETBFT] });
    onTestFinished(() => theirs.stop("SIGKILL"));
    const ask = () =>
      rpc(`http://${address}`, "commit", { height: "6" }).catch(({ message }) =>
        message.includes("attack"),
      );
    await theirs.whileAlive(
      eventually(async () => (await ask()) === true, "it to detect the attack"),
    );
    const sent = sides.map(
      ({ calls }) => calls.find(({ method }) => method === "broadcast_evidence").params.evidence,
    );

    const ours = await detect(root, forged, sides[0].url);
    expect(ours).toMatchObject([{ kind }, { kind }]);
    expect(ours.map(({ evidence }) => evidence)).toEqual(sent);
    expect(fromJson(evidenceSchema, sent[0], "").conflicting.header.height).toBe(6);
  },
);
