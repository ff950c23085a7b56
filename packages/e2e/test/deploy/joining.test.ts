import * as fs from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { commit, startAll } from "../support/cluster/client.ts";
import { Cluster } from "../support/cluster/cluster.ts";
import { generate, render } from "../support/cluster/manifests.ts";
import { podsOf } from "../support/cluster/pods.ts";
import { needNamespaces } from "../support/cluster/tools.ts";
import { edit, quorate, readJson, refusal } from "../support/command.ts";
import { initHome } from "../support/node.ts";

const RECORD = "data/priv_validator_state.json";
const [NORTH, SOUTH] = ["north", "south"].map((name) => `http://site-rpc-gateway.${name}:26657`);
const NORTH_ADDRESS = "site-sentry-0-public.north:26656";

async function operator(name) {
  const [home, publicKey] = [await initHome(), join(tempDir(), `${name}.json`)];
  fs.writeFileSync(publicKey, (await quorate("show-validator", "--home", home)).stdout);
  return { home, publicKey };
}

function assemble(out, ...validators) {
  const chain = ["--chain-id", "joint", "--time", "2024-01-31T12:00:00Z"];
  return quorate(
    "genesis",
    "--out",
    out,
    ...chain,
    ...validators.flatMap((it) => ["--validator", it]),
  );
}

test("operators assemble the same genesis from public keys, in any order", async () => {
  const [north, south, folder] = [await operator("north"), await operator("south"), tempDir()];
  const [first, second, none] = ["first", "second", "none"].map((name) => join(folder, name));
  const { stdout } = await assemble(first, north.publicKey, `${south.publicKey}=30`);
  const other = await assemble(second, `${south.publicKey}=30`, north.publicKey);
  expect(fs.readFileSync(second)).toEqual(fs.readFileSync(first));
  expect(other.stdout).toContain(/[0-9a-f]{64}/.exec(stdout)[0]);
  const powers = readJson(first).validators.map(({ name, power }) => `${name}=${power}`);
  expect(powers.sort()).toEqual(["north=10", "south=30"]);

  expect(await assemble(first, north.publicKey)).toEqual(refusal(/nothing is ever overwritten/));
  for (const [validators, why] of [
    [[north.publicKey, north.publicKey], /twice|duplicate|repeat/],
    [[`${north.publicKey}=0`], /above zero/],
    [[`${north.publicKey}=${2n ** 62n}`], /power/],
    [[join(north.home, "config/priv_validator_key.json")], /private key/],
  ]) {
    expect(await assemble(none, ...validators)).toEqual(refusal(why));
  }
  expect(fs.existsSync(none)).toBe(false);
});

async function twoOperators(context) {
  needNamespaces(context);
  const [north, south] = [await operator("north"), await operator("south")];
  const genesis = join(tempDir(), "genesis.json");
  await assemble(genesis, north.publicKey, south.publicKey);
  const site = (namespace, home, ...flags) =>
    generate(
      "site",
      "--genesis",
      genesis,
      "--namespace",
      namespace,
      "--sentries",
      1,
      "--validator-home",
      home,
      ...flags,
    );
  const first = await site("north", north.home, "--external-address", NORTH_ADDRESS);
  const peers = ["--persistent-peers", `${first.sentries[0].nodeId}@${NORTH_ADDRESS}`];
  const second = await site("south", south.home, ...peers);
  const cluster = await Cluster.create([
    ...(await render(first.out)),
    ...(await render(second.out)),
  ]);
  const client = await startAll(cluster);
  await commit(cluster, client, SOUTH, "joined", [NORTH]);

  /** As `kubectl apply` does to the pods that match, which keep their volumes. */
  async function rollOut(folder, pattern, traits = {}) {
    const objects = await render(folder);
    const { namespace } = objects.at(-1).metadata;
    const others = cluster.objects.filter(({ metadata }) => metadata.namespace !== namespace);
    cluster.objects = [...others, ...objects];
    const pods = podsOf(objects).filter(({ name }) => pattern.test(name));
    for (const pod of pods) {
      const [old] = cluster.find(new RegExp(`^${namespace}/${pod.name}$`));
      if (!old) continue;
      const volume = ({ mounts }) => mounts.find(({ isWritable }) => isWritable);
      volume(pod).source = volume(old.pod).source;
      await cluster.remove(old);
    }
    return cluster.start(...pods.map((pod) => ({ ...pod, ...traits })));
  }
  return { cluster, client, rollOut, out: second.out };
}

function changeSite(out, change) {
  const file = join(out, "site/kustomization.yaml");
  const kustomization = parse(fs.readFileSync(file, "utf8"));
  change(kustomization);
  fs.writeFileSync(file, stringify(kustomization));
}

test("two operators' sites make a chain, and one adds a sentry as the manual says", async (context) => {
  const { cluster, client, rollOut, out } = await twoOperators(context);
  const [scratch, sentry] = [await initHome(), join(out, "site/sentry")];
  const id = (await quorate("show-node-id", "--home", scratch)).stdout.trim();
  fs.copyFileSync(
    join(scratch, "config/node_key.json"),
    join(sentry, "secrets/site-sentry-1.node_key.json"),
  );
  fs.copyFileSync(join(sentry, "site-sentry-0.toml"), join(sentry, "site-sentry-1.toml"));
  edit(join(sentry, "site-sentry-1.toml"), /site-sentry-0(?=\.node_key|")/g, "site-sentry-1");
  const peer = `${id}@site-sentry-1.site-sentry:26656`;
  edit(join(out, "site/validator/site-validator-0.toml"), /^persistent_peers = "/m, `$&${peer},`);
  for (const role of ["rpc-gateway", "evidence"]) {
    edit(
      join(out, `site/${role}/config.toml`),
      /^replicas = \[/m,
      '$&"site-sentry-1.site-sentry:26670", ',
    );
  }
  changeSite(out, ({ replicas, configMapGenerator, secretGenerator }) => {
    const filesOf = (generators) => generators.find(({ name }) => name.startsWith("sentry")).files;
    replicas[0].count = 2;
    filesOf(configMapGenerator).push("sentry/site-sentry-1.toml");
    filesOf(secretGenerator).push("sentry/secrets/site-sentry-1.node_key.json");
  });
  await rollOut(out, /sentry|validator|gateway|evidence/);
  await cluster.allReady();
  await cluster.remove(cluster.find(/south\/site-sentry-0/)[0]);
  await commit(cluster, client, SOUTH, "added", [NORTH, SOUTH]);
});

test("a validator is backed up, and moved with its record, as the manual says", async (context) => {
  const { cluster, client, rollOut, out } = await twoOperators(context);
  const [sentry] = cluster.find(/south\/site-sentry/);
  const backup = await cluster.exec(
    sentry,
    "quorate",
    "backup",
    "--out",
    "/var/lib/quorate/data/backup",
  );
  expect(backup).toMatchObject({ code: 0, stderr: "" });

  const maintain = ({ components }) => components.push("../k8s/components/maintenance");
  edit(join(out, "site/validator/site-validator-0.toml"), /^priv_validator_new_until.*/m, "");
  changeSite(out, maintain);
  const [old] = await rollOut(out, /validator/);
  const inData = (host, script, ...args) =>
    cluster.exec(host, "sh", "-c", `cd /var/lib/quorate/data && ${script}`, ...args);
  const { stdout: archive } = await inData(
    old,
    "tar -cz priv_validator_state.json consensus.wal | base64",
  );
  await inData(old, "mv priv_validator_state.json priv_validator_state.json.moved");
  changeSite(out, ({ components }) => components.pop());
  const [revived] = await rollOut(out, /validator/, { mayExit: true });
  await cluster.until(() => revived.container.exit === 1);
  expect(revived.container.stderr).toContain(RECORD);
  for (const host of cluster.find(/^south/)) await cluster.remove(host);

  changeSite(out, maintain);
  const idle = (await rollOut(out, /./)).find(({ pod }) => pod.name.includes("validator"));
  expect(await inData(idle, 'echo "$0" | base64 -d | tar -xz', archive)).toMatchObject({ code: 0 });
  changeSite(out, ({ components }) => components.pop());
  await rollOut(out, /validator/);
  await commit(cluster, client, NORTH, "moved", [NORTH, SOUTH]);
});

test("a home that has given its key to a site cannot start, nor pass the key for new again", async () => {
  const { home, publicKey } = await operator("north");
  const genesis = join(tempDir(), "genesis.json");
  await assemble(genesis, publicKey);
  async function siteFromHome() {
    const { out, warnings } = await generate(
      "site",
      "--genesis",
      genesis,
      "--validator-home",
      home,
    );
    const config = fs.readFileSync(join(out, "site/validator/site-validator-0.toml"), "utf8");
    return { isNew: /^priv_validator_new_until = "2/m.test(config), warnings };
  }
  expect(await siteFromHome()).toEqual({
    isNew: true,
    warnings: expect.stringContaining(`${RECORD}.moved`),
  });
  expect(await quorate("node", "--home", home)).toEqual(refusal(RECORD));
  expect(await siteFromHome()).toEqual({
    isNew: false,
    warnings: expect.stringContaining("may have signed"),
  });
});
