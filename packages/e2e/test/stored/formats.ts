// Every format that a user can have on disk, by the name that docs/development.md gives it.
import { readFileSync, writeFileSync } from "node:fs";
import { createFileDisk, readStore } from "@quorate/storage";

/** Each way to record a version can read it from a sample, and write another there. */
const lmdb = {
  async read(folder) {
    // A store names its version when it refuses a reader that knows none.
    const refusal = await readStore(folder, 0).catch(({ message }) => message);
    return Number(/format version (\d+)/.exec(refusal)[1]);
  },
  write: async (folder, version) => (await createFileDisk(folder).openStore(".", version)).close(),
};

const VERSION_BYTE = 7;
const header = {
  read: (file) => readFileSync(file)[VERSION_BYTE],
  write: (file, version) =>
    writeFileSync(file, readFileSync(file).fill(version, VERSION_BYTE, VERSION_BYTE + 1)),
};

/** The first such key in JSON or TOML. Where `add` is given, a file without the key has version 1. */
function key(name, add = undefined) {
  const pattern = new RegExp(`(?<=^${name} = |"${name}": ?)\\d+`, "m");
  return {
    read: (file) => Number(pattern.exec(readFileSync(file, "utf8"))?.[0] ?? (add && 1)),
    write(file, version) {
      const text = readFileSync(file, "utf8");
      writeFileSync(file, pattern.test(text) ? text.replace(pattern, version) : add(text, version));
    },
  };
}

const toml = key("format_version", (text, version) => `format_version = ${version}\n${text}`);
const cometJson = key("format_version", (text, version) =>
  text.replace("{", `{"format_version": ${version},`),
);
const [json, plain, layout] = ["format_version", "version", "formatVersion"].map((it) => key(it));

const NODE = "node --home @node";
const SIGN = "recover sign @recovery/plan.json --home @halted --out @again.json";
const VERIFY = "recover verify @recovery/certificate.json";

/**
 * `[name, the package that declares its version, a sample, how that records it, a command that reads it]`.
 * `@` starts a path in the archive, or is the sample by itself. `*` stands for any name.
 */
// biome-ignore format: a table
export const FORMATS = [
  ["Config", "runtime", "node/config/config.toml", toml, NODE],
  ["Chain", "replica", "node/data/chain", lmdb, NODE],
  ["Write-ahead log", "replica", "node/data/consensus.wal", header, NODE],
  ["Signing record", "replica", "node/data/priv_validator_state.json", cometJson, NODE],
  ["Remote signer's key", "privval", "locked/data/remote_signer.json", json, "node --home @locked --proxy-app noop"],
  ["Mempool journal", "tx-pool", "node/data/mempool/*.log", header, NODE],
  ["Evidence pool", "evidence-pool", "node/data/evidence", lmdb, NODE],
  ["Index", "chain-index", "node/data/index", lmdb, NODE],
  ["kvstore", "apps", "node/data/kvstore", lmdb, NODE],
  ["ledger", "apps", "devnet/site0-node/data/ledger", lmdb, "node --home @devnet/site0-node"],
  ["noop", "apps", "locked/app/data/noop", lmdb, "app noop --home @locked --address tcp://127.0.0.1:0"],
  ["Address book", "transport", "sentry/config/addrbook.json", json, "sentry --home @sentry"],
  ["Light client's store", "light-client", "light/data/light", lmdb, "light-client --home @light"],
  ["Attack report", "light-client", "halted-light/data/attack.json", json, undefined],
  ["Baker's store", "baker", "bakery/site0-baker/data/tenderbake", lmdb, "baker --home @bakery/site0-baker"],
  // JSON inside that store. The protocol's own tests refuse another version.
  ["Baker's lock", "protocols", "bakery/site0-baker/data/tenderbake/data.mdb", plain, undefined],
  ["Devnet layout", "cli", "bakery/layout.json", layout, "devnet --home @bakery"],
  ["Scenario file", "arena", "scenario.toml", toml, "sim --scenario-file @scenario.toml"],
  ["Fork proof", "forks", "recovery/proof.json", plain, "audit verify @recovery/proof.json"],
  ["Recovery plan", "forks", "recovery/plan.json", plain, SIGN],
  // These share the plan's declaration.
  ["Plan signature", undefined, "recovery/signature.json", plain, "recover certify @recovery/plan.json @recovery/signature.json --out @new.json"],
  ["Signed plans", undefined, "halted/data/signed-plans/*/first.json", plain, SIGN],
  ["Recovery certificate", undefined, "recovery/certificate.json", plain, VERIFY],
  ["Recovery transactions", undefined, "recovery/*.jsonl", plain, `${VERIFY} --transactions @`],
].map(([name, owner, sample, mark, command]) => ({ name, owner, sample, mark, command }));
