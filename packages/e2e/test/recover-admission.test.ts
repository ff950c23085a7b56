import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generatePrivateKey } from "@quorate/crypto";
import { makePlan, renderPlan } from "@quorate/forks/recovery";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore } from "@quorate/replica";
import { createFileDisk } from "@quorate/storage";
import { partedChains, tempDir } from "@quorate/testkit";
import { DEFAULT_PARAMS, renderGenesis } from "@quorate/types";
import { expect, test } from "vitest";
import { quorate, refusal } from "./support/command.ts";
import { apply, certificateOf, recoveringHome } from "./support/recovering-home.ts";

const KEPT = "data/revisions/test-chain";

async function halt(home, { genesis }, fork) {
  const store = await createFileDisk(home).openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION);
  await new ChainStore(store, genesis).saveFork(fork, []).finally(() => store.close());
}

test("a home without blocks refuses a certificate that strangers made for its chain id", async () => {
  const { home, certificate } = await recoveringHome();
  rmSync(join(home, "data"), { recursive: true });
  const keys = Array.from({ length: 4 }, () => generatePrivateKey());
  expect(await apply(certificateOf(partedChains({ keys })), home)).toEqual(
    refusal(/no blocks.*--trust-certificate/),
  );
  expect(existsSync(join(home, KEPT))).toBe(false);
  expect((await apply(certificate, home)).code).toBe(0);
});

test("a fork older than the evidence period is taken only by a home that it halted", async () => {
  const evidence = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 1n, maxAgeDuration: 1n };
  const options = { params: { ...DEFAULT_PARAMS, evidence }, txs: [[["a"], [], []], [["b"]]] };
  const { home, certificate, chains, fork } = await recoveringHome(options);
  expect(await apply(certificate, home)).toEqual(refusal(/evidence period.*--trust-certificate/));
  await halt(home, chains[0], fork);
  expect((await apply(certificate, home)).code).toBe(0);
});

test("a plan that keeps a forked block is neither signed nor applied", async () => {
  const { home, certificate, chains, facts } = await recoveringHome();
  await halt(home, chains[0], partedChains({ height: 2 }).fork);
  const planFile = join(tempDir(), "plan.json");
  writeFileSync(planFile, renderPlan(makePlan(facts)));
  const why = refusal(/forked earlier, at height 2/);
  expect(await apply(certificate, home)).toEqual(why);
  expect(await quorate("recover", "sign", planFile, "--home", home)).toEqual(why);
});

test("a rerun deletes nothing of the new chain, though files have left the kept folder", async () => {
  const { home, certificate, chains } = await recoveringHome();
  expect((await apply(certificate, home)).code).toBe(0);
  const [live, genesis] = ["data/chain/data.mdb", "config/genesis.json"].map((it) =>
    join(home, it),
  );
  mkdirSync(join(home, "data/chain"));
  writeFileSync(live, "new blocks");

  const successor = join(home, KEPT, "next_genesis.json");
  renameSync(successor, genesis);
  expect((await apply(certificate, home)).code).toBe(0);
  expect(readFileSync(live, "utf8")).toBe("new blocks");
  expect(readFileSync(successor)).toEqual(readFileSync(genesis));

  for (const file of [successor, join(home, KEPT, "certificate.json")]) rmSync(file);
  writeFileSync(genesis, renderGenesis(chains[0].genesis));
  expect(await apply(certificate, home)).toEqual(refusal(/holds a chain already/));
  expect(readFileSync(live, "utf8")).toBe("new blocks");
});
