import { join } from "node:path";
import { generatePrivateKey, nodeIdOf, type PrivateKey } from "@quorate/crypto";
import { BLANK_SIGNING_RECORD } from "@quorate/replica";
import { defaultConfig, renderConfig } from "@quorate/runtime";
import { renderGenesis, renderNodeKey, renderValidatorKey } from "@quorate/types";
import { configFileOf, saveText } from "../home/files.ts";
import { newGenesis, randomChainId } from "../home/genesis.ts";
import { faucetFileOf, ledgerGenesis } from "../ledger/faucet.ts";
import { configOf, type Network } from "./configs.ts";
import { isReplica, isValidator, type Layout, type Member, membersOf } from "./plan.ts";

export const NATS_CONFIG_FILE = "nats.conf";

/** The devnet gives the address on the command line. */
const NATS_CONFIG = "# Room for the largest batch of transactions.\nmax_payload: 8MB\n";

function keysFor(members: readonly Member[]): Map<Member, PrivateKey> {
  return new Map(members.map((member) => [member, generatePrivateKey()]));
}

/** Writes a home for each process, with new keys and a new genesis, and gives the chain's id. */
export async function createHomes(
  folder: string,
  layout: Layout,
  { members = membersOf(layout), chainIdPrefix = "devnet" } = {},
): Promise<string> {
  const nodeKeys = keysFor(members.filter(isReplica));
  const validatorKeys = keysFor(members.filter(isValidator));
  const validators = [...validatorKeys].map(([{ site }, { publicKey }]) => ({
    name: `site${site}`,
    publicKey,
  }));
  const chainId = randomChainId(chainIdPrefix);
  const faucet = layout.app === "ledger" ? generatePrivateKey() : undefined;
  if (faucet) await saveText(faucetFileOf(folder), renderValidatorKey(faucet));
  const plain = newGenesis(chainId, validators);
  const genesis = renderGenesis(faucet ? ledgerGenesis(plain, faucet.publicKey) : plain);
  const ids = new Map([...nodeKeys].map(([member, key]) => [member, nodeIdOf(key.publicKey)]));
  const network: Network = { layout, members, nodeIdOf: (member) => ids.get(member) ?? "" };

  async function createHome(member: Member): Promise<void> {
    const home = join(folder, member.name);
    if (member.role === "nats") return saveText(join(home, NATS_CONFIG_FILE), NATS_CONFIG);
    const config = configOf(member, network, defaultConfig(home));
    const [nodeKey, validatorKey] = [nodeKeys.get(member), validatorKeys.get(member)];
    await saveText(configFileOf(home), renderConfig(config, home));
    if (member.role !== "light-client") await saveText(config.genesisFile, genesis);
    if (nodeKey) await saveText(config.nodeKeyFile, renderNodeKey(nodeKey));
    if (!validatorKey) return;
    await saveText(config.privValidatorStateFile, BLANK_SIGNING_RECORD);
    await saveText(config.privValidatorKeyFile, renderValidatorKey(validatorKey));
  }

  await Promise.all(members.map(createHome));
  return chainId;
}
