import * as fs from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@quorate/runtime";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { composeConfig } from "../support/cluster/compose.ts";
import { filesOf, generate, ofKind, render } from "../support/cluster/manifests.ts";
import { needTools, runTool } from "../support/cluster/tools.ts";
import { quorate, readJson, refusal, run } from "../support/command.ts";

const TEXT = `x"\n- a: $(POD_NAME) $HOME {{é}} '#\\`;

function filesIn(folder) {
  const paths = fs.readdirSync(folder, { recursive: true }).sort();
  const files = paths.filter((path) => fs.statSync(join(folder, path)).isFile());
  return new Map(files.map((path) => [path, fs.readFileSync(join(folder, path), "utf8")]));
}

async function someGenesis(...flags) {
  const { out } = await generate("testnet", "--target", "k8s", "--validators", 1, ...flags);
  return join(out, "genesis.json");
}

test.for([
  [["--validators", 0], /--validators.*from 1 to/],
  [["--sentries", -1], /--sentries.*from 0 to/],
  [["--validators", 1.5], /--validators.*whole number/],
  [["--namespace", "My_Chain"], /lower-case letters, digits and hyphens/],
  [["--namespace", "x".repeat(64)], /at most 63/],
  [["--namespace", "no"], /YAML does not read/],
  [["--namespace", "kube-system"], /a namespace of its own/],
  [["--image", "q:1 --privileged"], /expected an image/],
  [["--ingress-domain", "a..b"], /expected a domain/],
  [["--chain-id", "x".repeat(51)], /--chain-id/],
  [["--base-port", 3000], /--base-port is only for --target local or compose/],
  [["--target", "compose", "--base-port", 65_533], /would need ports up to 65537/],
])("testnet refuses %j, and writes nothing", async ([flags, why]) => {
  const out = join(tempDir(), "out");
  expect(await quorate("testnet", "--out", out, "--target", "k8s", ...flags)).toEqual(refusal(why));
  expect(fs.existsSync(out)).toBe(false);
});

test("site refuses what it cannot deploy, and writes nothing", async () => {
  const [genesis, folder] = [await someGenesis(), tempDir()];
  const [out, large] = [join(folder, "out"), join(folder, "large.json")];
  fs.writeFileSync(large, JSON.stringify({ ...readJson(genesis), app_state: "x".repeat(300_000) }));
  for (const [flags, why] of [
    [["--name", "my-validator"], /only the validator's own workload/],
    [["--name", "x".repeat(41)], /at most 40/],
    [["--name", "k8s"], /uses this name itself/],
    [["--sentries", 0], /from 1 to/],
    [["--external-address", "a.example:1"], /expected 2, one for each sentry, but got 1/],
    [["--persistent-peers", "a.example:1"], /--persistent-peers/],
    [["--proxy-app", "kvstor"], /kvstor/],
    [["--genesis", join(folder, "absent.json")], /--genesis.*absent\.json/],
    [["--genesis", large], /--genesis-in-image/],
    [["--validator-home", folder], /config\.toml/],
  ]) {
    expect(await quorate("site", "--out", out, "--genesis", genesis, ...flags)).toEqual(
      refusal(why),
    );
  }
  expect(fs.existsSync(out)).toBe(false);
  const inImage = await generate("site", "--genesis", large, "--genesis-in-image", "/chain.json");
  expect(filesIn(inImage.out).get("site/mempool/config.toml")).toContain('"/chain.json"');
});

test.for(["k8s", "compose"])(
  "%s: keys are private, ignored by git and never overwritten",
  async (target) => {
    const { out } = await generate("testnet", "--target", target, "--app", "ledger");
    const files = filesIn(out);
    expect(await quorate("testnet", "--out", out, "--target", target)).toEqual(
      refusal(/not empty/),
    );
    expect(filesIn(out)).toEqual(files);

    const keys = [...files.keys()].filter((path) => /"priv_key"|PRIVATE KEY/.test(files.get(path)));
    expect(keys.filter((path) => path.endsWith("priv_validator_key.json"))).toHaveLength(4);
    expect(keys).toContain("keys/faucet.json");
    expect(keys.filter((path) => fs.statSync(join(out, path)).mode & 0o077)).toEqual([]);
    await run("git", ["init", "--quiet", out]);
    const { stdout } = await run("git", ["-C", out, "ls-files", "--others", "--exclude-standard"]);
    expect(stdout).toContain("genesis.json");
    expect(keys.filter((path) => stdout.includes(path))).toEqual([]);
  },
);

test("a chain id and a moniker stay text in the manifests", async (context) => {
  needTools(context, "kustomize");
  const genesis = await someGenesis("--chain-id", TEXT);
  const { out } = await generate("site", "--genesis", genesis, "--moniker", TEXT);
  const files = ofKind(await render(out), "ConfigMap").flatMap(filesOf);
  expect(JSON.parse(new Map(files).get("genesis.json")).chain_id).toBe(TEXT);
  const monikers = files
    .filter(([name]) => name.endsWith(".toml"))
    .map(([, text]) => {
      const home = tempDir();
      fs.mkdirSync(join(home, "config"));
      fs.writeFileSync(join(home, "config/config.toml"), text);
      return loadConfig(home).moniker;
    });
  expect(monikers).toEqual(Array(6).fill(TEXT));
});

test("Compose reads a monitored network and a public site, and confines every service", async (context) => {
  needTools(context, "docker-compose", "promtool");
  const compose = ["--target", "compose", "--monitoring"];
  const net = await generate("testnet", ...compose, "--validators", 7, "--chain-id", TEXT);
  const genesis = join(net.out, "genesis/genesis.json");
  const site = await generate("site", ...compose, "--genesis", genesis, "--moniker", TEXT);
  for (const [{ out }, count, open] of [
    [net, 7 * 7 + 3, []],
    [site, 7 + 2, ["site-sentry0", "site-sentry1"]],
  ]) {
    const services = Object.entries((await composeConfig(out)).services);
    expect(services).toHaveLength(count);
    for (const [, service] of services) {
      expect(service).toMatchObject({
        read_only: true,
        cap_drop: ["ALL"],
        user: expect.stringMatching(/^[1-9]/),
      });
      expect(service.volumes.filter(({ source }) => !fs.existsSync(source))).toEqual([]);
    }
    const isOpen = ({ ports = [] }) => ports.some(({ host_ip }) => host_ip !== "127.0.0.1");
    expect(services.filter(([, service]) => isOpen(service)).map(([name]) => name)).toEqual(open);
    const config = join(out, "prometheus/config/prometheus.yml");
    expect(await runTool("promtool", ["check", "config", config])).toContain("12 rules found");
  }
});
