import { join } from "node:path";
import { BLANK_SIGNING_RECORD } from "@quorate/replica";
import { defaultConfig, renderConfig } from "@quorate/runtime";
import { renderNodeKey, renderValidatorKey } from "@quorate/types";
import { configFileOf, saveText } from "../home/files.ts";
import { randomChainId } from "../home/genesis.ts";
import { faucetFileOf } from "../ledger/faucet.ts";
import { BAKER_HEADING, createBakerStore } from "./bakers.ts";
import { configOf } from "./configs.ts";
import { foundChain } from "./founding.ts";
import { type Layout, type Member, membersOf } from "./plan.ts";

export const NATS_CONFIG_FILE = "nats.conf";

/** The devnet gives the address on the command line. */
const NATS_CONFIG = "# Room for the largest batch of transactions.\nmax_payload: 8MB\n";

/** Writes a home for each process, with new keys and a new genesis, and gives the chain's id. */
export async function createHomes(
  folder: string,
  layout: Layout,
  { members = membersOf(layout), chainId = randomChainId("devnet") } = {},
): Promise<string> {
  const network = foundChain(layout, members, chainId);
  const { genesis, nodeKeys, validatorKeys, faucet } = network;
  if (faucet) await saveText(faucetFileOf(folder), renderValidatorKey(faucet));

  async function createHome(member: Member): Promise<void> {
    const home = join(folder, member.name);
    if (member.role === "nats") return saveText(join(home, NATS_CONFIG_FILE), NATS_CONFIG);
    const config = configOf(member, network, defaultConfig(home));
    const [nodeKey, validatorKey] = [nodeKeys.get(member), validatorKeys.get(member)];
    const isBaker = member.role === "baker";
    await saveText(configFileOf(home), (isBaker ? BAKER_HEADING : "") + renderConfig(config, home));
    if (member.role !== "light-client") await saveText(config.genesisFile, genesis);
    if (nodeKey) await saveText(config.nodeKeyFile, renderNodeKey(nodeKey));
    if (!validatorKey) return;
    if (isBaker) await createBakerStore(home, genesis);
    else await saveText(config.privValidatorStateFile, BLANK_SIGNING_RECORD);
    await saveText(config.privValidatorKeyFile, renderValidatorKey(validatorKey));
  }

  await Promise.all(members.map(createHome));
  return chainId;
}
