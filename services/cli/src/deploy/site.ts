import { renameSync } from "node:fs";
import { parseAbciAddress } from "@quorate/abci";
import { addressOf, generatePrivateKey, type PrivateKey, toHex } from "@quorate/crypto";
import { readSigningRecord } from "@quorate/replica/signing";
import {
  type Config,
  formatHostPort,
  type HostPort,
  lockHome,
  MAX_GENESIS_BYTES,
  messageOf,
  type PeerAddress,
  readUserFile,
  readValidatorKey,
  UserError,
} from "@quorate/runtime";
import { parseGenesis, publicKeyToJson } from "@quorate/types";
import { APP_NAMES } from "../commands/flags.ts";
import { withNodeKeys } from "../devnet/founding.ts";
import { DEFAULT_LAYOUT, isValidator } from "../devnet/plan.ts";
import { isPresent } from "../home/files.ts";
import { openHome } from "../operate/home.ts";
import { printResult, warn } from "../output.ts";
import type { DeployFlags, Deployment } from "./deployment.ts";
import { ANY_HOST, type Container, containersOf, PORTS } from "./members.ts";
import { startingLines, writeDeployment } from "./write.ts";

export interface SiteFlags extends DeployFlags {
  readonly genesis: string;
  readonly genesisInImage?: string;
  readonly name: string;
  readonly moniker?: string;
  readonly sentries: number;
  readonly proxyApp: string;
  readonly persistentPeers?: readonly PeerAddress[];
  readonly seeds?: readonly PeerAddress[];
  readonly externalAddress?: readonly HostPort[];
  readonly validatorHome?: string;
  readonly remoteSigner?: boolean;
}

/** Without its record a home cannot start, and its key is never again taken for a new one. */
const MOVED = ".moved";

function requireApplication(proxyApp: string): void {
  try {
    if (!APP_NAMES.includes(proxyApp)) parseAbciAddress(proxyApp);
  } catch (error) {
    const choices = `${APP_NAMES.join(", ")} or an address`;
    throw new UserError(
      `--proxy-app: ${JSON.stringify(proxyApp)} is not ${choices}: ${messageOf(error)}`,
    );
  }
}

interface ChosenKey {
  readonly key?: PrivateKey;
  readonly isNew: boolean;
  /** The signing record of the home that it came from. */
  readonly record?: string | undefined;
}

async function chooseKey(flags: SiteFlags): Promise<ChosenKey> {
  if (flags.remoteSigner) return { isNew: false };
  if (flags.validatorHome === undefined) return { key: generatePrivateKey(), isNew: true };
  const home = openHome(flags.validatorHome);
  if (home.config.privValidatorLaddr) {
    throw new UserError(`--validator-home: ${home.home} has a remote signer; use --remote-signer`);
  }
  // Refuses a validator that is running.
  lockHome(home.home, "site");
  const path = home.config.privValidatorStateFile;
  const found = await readSigningRecord(home.disk, path);
  const record = found && home.disk.locate(path);
  if (record && isPresent(record + MOVED)) {
    throw new UserError(`--validator-home: ${record + MOVED} says that this key has moved before`);
  }
  return { key: await readValidatorKey(home), isNew: found !== undefined && !found.record, record };
}

function joined(config: Config, member: Container, ordinal: number, flags: SiteFlags): Config {
  const named = { ...config, moniker: flags.moniker ?? config.moniker };
  if (isValidator(member) && flags.remoteSigner) {
    return { ...named, privValidatorLaddr: { id: undefined, host: ANY_HOST, port: PORTS.signer } };
  }
  if (member.role !== "sentry") return named;
  const p2p = {
    ...config.p2p,
    pex: true,
    seeds: flags.seeds ?? [],
    persistentPeers: [...config.p2p.persistentPeers, ...(flags.persistentPeers ?? [])],
    externalAddress: flags.externalAddress?.[ordinal],
  };
  return { ...named, p2p };
}

function warningsFor(flags: SiteFlags, { key, isNew, record }: ChosenKey): string[] {
  const isAlone = !flags.persistentPeers?.length && !flags.seeds?.length;
  return [
    isAlone && "there are no --persistent-peers or --seeds, so other sites must dial this one",
    record && `so that the old home cannot start, its signing record is now ${record + MOVED}`,
    key &&
      !isNew &&
      "the key may have signed, so the validator refuses to start until you bring its signing " +
        "record. If it never has, set priv_validator_new_until in the validator's config",
  ].filter((warning): warning is string => Boolean(warning));
}

/** Writes one operator's site of a chain that others have founded. */
export async function site(flags: SiteFlags): Promise<void> {
  const { externalAddress = [], genesisInImage, basePort } = flags;
  if (externalAddress.length > 0 && externalAddress.length !== flags.sentries) {
    const counts = `expected ${flags.sentries}, one for each sentry, but got ${externalAddress.length}`;
    throw new UserError(`--external-address: ${counts}`);
  }
  requireApplication(flags.proxyApp);
  const [genesis, { chainId }] = readUserFile(
    flags.genesis,
    (text) => [text, parseGenesis(text)] as const,
    { namedBy: "--genesis", maxBytes: MAX_GENESIS_BYTES },
  );
  const chosen = await chooseKey(flags);
  const { key, isNew, record } = chosen;
  const shape = { validators: 1, sentries: flags.sentries, app: flags.proxyApp, basePort };
  const layout = { ...DEFAULT_LAYOUT, ...shape, split: true };
  const members = containersOf(layout, flags.target, () => flags.name).filter(
    ({ site }) => site !== null,
  );
  const sentries = members.filter(({ role }) => role === "sentry");
  const deployment: Deployment = {
    ...withNodeKeys(layout, members),
    members,
    flags,
    chainId,
    genesis,
    genesisInImage,
    validatorKeys: new Map(key && members.filter(isValidator).map((member) => [member, key])),
    hasNewKeys: isNew,
    isPublic: true,
    adjust: (config, member) => joined(config, member, sentries.indexOf(member), flags),
  };
  const out = await writeDeployment(deployment);
  if (record) renameSync(record, record + MOVED);

  for (const warning of warningsFor(flags, chosen)) warn(warning);
  const peers = sentries.map((sentry, ordinal) => {
    const address = externalAddress[ordinal];
    return { nodeId: deployment.nodeIdOf(sentry), address: address && formatHostPort(address) };
  });
  const validator = key && {
    address: toHex(addressOf(key.publicKey)),
    pubKey: publicKeyToJson(key.publicKey),
  };
  const lines = [
    `Wrote a site of the chain ${JSON.stringify(chainId)} to ${out}.`,
    ...startingLines(deployment),
    "\nGive other operators your sentries:",
    ...peers.map(({ nodeId, address = "HOST:PORT" }) => `  ${nodeId}@${address}`),
    ...(validator ? [`\nThe validator's public key is ${JSON.stringify(validator.pubKey)}`] : []),
  ];
  printResult(flags, { chainId, out, sentries: peers, validator }, lines.join("\n"));
}
