import { resolve } from "node:path";
import { addressOf, generatePrivateKey, type KeyType, nodeIdOf, toHex } from "@quorate/crypto";
import { BLANK_SIGNING_RECORD } from "@quorate/replica";
import {
  defaultConfig,
  loadConfig,
  lockHome,
  readGenesis,
  readNodeKey,
  readValidatorKey,
  renderConfig,
  type ServiceContext,
  UserError,
} from "@quorate/runtime";
import { createFileDisk } from "@quorate/storage";
import { renderGenesis, renderNodeKey, renderValidatorKey } from "@quorate/types";
import { commandLine } from "../command-line.ts";
import { faucetFileOf, faucetKeyFor, faucetLines, ledgerGenesis } from "../ledger/faucet.ts";
import { print, warn } from "../output.ts";
import { configFileOf, isPresent, saveText } from "./files.ts";
import { newGenesis, randomChainId } from "./genesis.ts";

export interface InitFlags {
  readonly home: string;
  readonly chainId?: string;
  readonly keyType?: KeyType;
  readonly app?: string;
  readonly json?: boolean;
}

type Home = Pick<ServiceContext, "home" | "config" | "disk">;

/** Reads what the home has already, and refuses flags that contradict it. */
async function planHome(found: Home, flags: InitFlags) {
  const { config } = found;
  const ifPresent = <Value>(file: string, read: (home: Home) => Promise<Value>) =>
    isPresent(file) ? read(found) : undefined;
  const oldKey = await ifPresent(config.privValidatorKeyFile, readValidatorKey);
  const key = oldKey ?? generatePrivateKey(flags.keyType);
  const nodeKey = (await ifPresent(config.nodeKeyFile, readNodeKey)) ?? generatePrivateKey();
  const { publicKey } = key;
  const oldGenesis = await ifPresent(config.genesisFile, readGenesis);
  // A genesis that exists has chosen its accounts, and a new key would not be among them.
  const faucet = config.proxyApp === "ledger" && !oldGenesis ? faucetKeyFor(found.home) : undefined;
  const plain =
    oldGenesis ??
    newGenesis(flags.chainId ?? randomChainId("quorate"), [{ name: config.moniker, publicKey }]);
  const genesis = faucet ? ledgerGenesis(plain, faucet.publicKey) : plain;

  if (flags.keyType !== undefined && flags.keyType !== publicKey.type) {
    throw new UserError(
      `--key-type: ${config.privValidatorKeyFile} holds a key of type ${publicKey.type}, ` +
        "and init never overwrites a key",
    );
  }
  if (flags.chainId !== undefined && flags.chainId !== genesis.chainId) {
    throw new UserError(
      `--chain-id: ${config.genesisFile} is for the chain ${JSON.stringify(genesis.chainId)}, ` +
        "and init never overwrites a genesis",
    );
  }
  if (flags.app !== undefined && flags.app !== config.proxyApp) {
    throw new UserError(
      `--app: ${configFileOf(found.home)} has proxy_app ${JSON.stringify(config.proxyApp)}, ` +
        "and init never overwrites a config",
    );
  }
  return { key, isNewKey: oldKey === undefined, nodeKey, genesis, faucet };
}

export async function init(flags: InitFlags): Promise<void> {
  const home = resolve(flags.home);
  lockHome(home, "init");
  const config = isPresent(configFileOf(home))
    ? loadConfig(home)
    : { ...defaultConfig(home), ...(flags.app && { proxyApp: flags.app }) };
  const found = { home, config, disk: createFileDisk(home) };
  const { key, isNewKey, nodeKey, genesis, faucet } = await planHome(found, flags);

  const files = new Map([[configFileOf(home), renderConfig(config, home)]]);
  // A blank record beside a key that has signed would let it sign twice. The record goes first,
  // so that an interrupted init never leaves a new key without one.
  if (isNewKey) files.set(config.privValidatorStateFile, BLANK_SIGNING_RECORD);
  files.set(config.privValidatorKeyFile, renderValidatorKey(key));
  files.set(config.nodeKeyFile, renderNodeKey(nodeKey));
  if (faucet) files.set(faucetFileOf(home), renderValidatorKey(faucet));
  files.set(config.genesisFile, renderGenesis(genesis));
  const missing = [...files].filter(([file]) => !isPresent(file));
  for (const [file, text] of missing) await saveText(file, text);
  if (!isPresent(config.privValidatorStateFile)) {
    warn(
      `${config.privValidatorStateFile} is missing, and is not made for an existing ` +
        "key, which may have signed before; move the record here together with its key",
    );
  }

  const created = missing.map(([file]) => file);
  const { chainId } = genesis;
  const nodeId = nodeIdOf(nodeKey.publicKey);
  const validatorAddress = toHex(addressOf(key.publicKey));
  if (flags.json) {
    const funds = faucet && { faucet: faucetFileOf(home) };
    return print(JSON.stringify({ home, chainId, nodeId, validatorAddress, created, ...funds }));
  }
  for (const file of files.keys()) {
    print(`${created.includes(file) ? "created" : "kept   "}  ${file}`);
  }
  print(`\nchain id   ${chainId}\nnode id    ${nodeId}\nvalidator  ${validatorAddress}`);
  print(`\nStart it with: ${commandLine("node", "--home", flags.home)}`);
  if (faucet) print(`\n${faucetLines(home).join("\n")}`);
}
