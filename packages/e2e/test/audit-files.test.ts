import { existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { renderProof } from "@quorate/forks/audit";
import { lightBlockJson } from "@quorate/testkit";
import { expect, test } from "vitest";
import { refusal } from "./support/command.ts";
import { asking, SAME_ROUND, scriptedFork, scriptedGateway } from "./support/scripted-fork.ts";

const enveloped = (result) => JSON.stringify({ jsonrpc: "2.0", id: -1, result }, null, 2);
const asWindows = (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");

function withFiles() {
  const staged = scriptedFork(SAME_ROUND);
  const [one, other] = staged.blocks.map(lightBlockJson);
  const { validators } = one.validator_set;
  staged.save("a.json", asWindows(enveloped({ signed_header: one.signed_header })));
  staged.save("b.json", `\uFEFF${JSON.stringify({ signed_header: other.signed_header })}`);
  staged.save("page1.json", enveloped({ validators: validators.slice(0, 3) }));
  staged.save("page2.json", JSON.stringify({ validators: validators.slice(3) }));
  return { ...staged, other, pages: ["--validators", "page1.json", "--validators", "page2.json"] };
}

test("two commit files are audited with validators from files, or from a gateway", async () => {
  const { verdict, pages, chains, folder } = withFiles();
  expect(await verdict("a.json", "b.json", ...pages)).toMatchObject({ proven: [2, 3], stderr: "" });
  const gateway = await scriptedGateway(chains[0]);
  const asked = await verdict("a.json", "b.json", ...asking(gateway), "--out", "asked.json");
  expect(asked).toMatchObject({ proven: [2, 3], proof: "asked.json" });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  expect(read("asked.json")).toBe(read("fork-proof.json"));
});

test("commits from above the first forked height are audited with a warning", async () => {
  const { verdict, pages, chains, save } = withFiles();
  const files = chains.map((chain, side) =>
    save(`${side}.json`, enveloped(lightBlockJson(chain.addBlock()))),
  );
  expect((await verdict(...files, ...pages)).stderr).toContain("forked below height 7");
});

test("bad commit files accuse nobody, and write no proof", async () => {
  const { audit, pages, save, other, folder, chains } = withFiles();
  const against = (content) => audit("a.json", save("bad.json", content), ...pages);
  const foreign = scriptedFork(SAME_ROUND, { chainId: "other" }).blocks[1];
  expect(await against(enveloped(lightBlockJson(foreign)))).toEqual(
    refusal(/bad.json is of chain "other", not "test-chain"/),
  );
  expect(await against(enveloped(lightBlockJson(chains[1].at(2))))).toEqual(refusal(/height 2/));
  expect(await against(enveloped(other).slice(0, 900))).toEqual(
    refusal(/bad.json: not valid JSON/),
  );
  other.signed_header.commit.round = 2;
  expect(await against(enveloped(other))).toEqual(refusal(/second commit: .* wrong signature/));
  other.signed_header.header.time = "2030-01-01T00:00:00Z";
  expect(await against(enveloped(other))).toEqual(refusal(/bad.json: .* not for its header/));
  expect(await audit("a.json", "a.json", ...pages)).toEqual(refusal(/for the same block/));
  expect(await audit("a.json", "b.json", ...pages.slice(2))).toEqual(refusal(/a page missing/));
  expect(await audit("a.json", "b.json")).toEqual(refusal(/validators of height 6 are needed/));
  expect(existsSync(join(folder, "fork-proof.json"))).toBe(false);
});

test("a proof is verified offline, against the chain and validators that are pinned", async () => {
  const { audit, verdict, save, fork, hash, folder } = scriptedFork(SAME_ROUND);
  const text = renderProof({ fork, polkas: [] });
  const file = save("proof.json", asWindows(text));
  const unpinned = await audit("verify", file);
  expect(unpinned.stdout).toContain(`"test-chain" at height 6\n  validators hash  ${hash}`);
  expect(unpinned.stderr).toContain("anyone can make a fork with keys of their own");
  const pins = ["--validators-hash", hash, "--chain-id", "test-chain"];
  expect(await verdict("verify", file, ...pins)).toMatchObject({ proven: [2, 3], stderr: "" });

  const verify = (...flags) => audit("verify", file, ...flags);
  expect(await verify("--validators-hash", "0".repeat(64))).toEqual(refusal(`${hash}, not 000`));
  expect(await verify("--chain-id", "other")).toEqual(refusal(/"test-chain", not "other"/));
  expect(await verify("--out", "x")).toEqual(refusal(/takes no --out/));
  save(file, text.replace('"version": 1', '"version": 2'));
  expect(await verify()).toEqual(refusal(/proof.json: .*format version 2/));
  truncateSync(join(folder, file), 100 * 2 ** 20);
  expect(await verify()).toEqual(refusal(/proof.json: the file is larger than/));
});
