import { addressOf, nodeIdOf, toHex } from "@quorate/crypto";
import { readNodeKey, readValidatorKey } from "@quorate/runtime";
import { PROTOCOL, publicKeyToJson } from "@quorate/types";
import { printResult, warn } from "../output.ts";
import { VERSION } from "../version.ts";
import { type HomeFlags, openHome } from "./home.ts";

export async function showNodeId(flags: HomeFlags): Promise<void> {
  const nodeId = nodeIdOf((await readNodeKey(openHome(flags.home))).publicKey);
  printResult(flags, { nodeId }, nodeId);
}

export async function showValidator(flags: HomeFlags): Promise<void> {
  const home = openHome(flags.home);
  if (home.config.privValidatorLaddr) {
    warn("priv_validator_laddr is set, so the signer's key may be another");
  }
  const { publicKey } = await readValidatorKey(home);
  const pubKey = publicKeyToJson(publicKey);
  printResult(flags, { address: toHex(addressOf(publicKey)), pubKey }, JSON.stringify(pubKey));
}

export function showVersion(flags: { readonly json?: boolean }): void {
  const { cometbft, abci, block } = PROTOCOL;
  printResult(flags, { version: VERSION, cometbft, abci, blockProtocol: Number(block) }, VERSION);
}
