import type { PrivateKey } from "@quorate/crypto";
import type { Disk } from "@quorate/storage";
import { type Genesis, InvalidDataError, parseGenesis, parseKeyFile } from "@quorate/types";
import { messageOf, UserError } from "./errors.ts";
import { parseUserFile } from "./files/read.ts";
import { requireNoUnfinishedRecovery, revisionPaths } from "./revisions.ts";
import type { ServiceContext } from "./service.ts";

type Home = Pick<ServiceContext, "config" | "disk">;

/** Just below the longest string that Node can hold. */
export const MAX_GENESIS_BYTES = 500 * 1024 * 1024;

async function readHomeFile<Value>(
  { disk }: Pick<Home, "disk">,
  path: string,
  description: string,
  parse: (text: string) => Value,
): Promise<Value> {
  const file = disk.locate(path);
  const bytes = await disk.read(path).catch((cause: unknown) => {
    throw new UserError(`cannot read the ${description} ${file}: ${messageOf(cause)}`, { cause });
  });
  if (bytes === undefined) {
    throw new UserError(
      `the ${description} ${file} does not exist: check --home, or create it with \`quorate init\``,
    );
  }
  return parseUserFile(file, bytes, parse);
}

function parseNodeKey(text: string): PrivateKey {
  const key = parseKeyFile(text);
  if (key.publicKey.type === "ed25519") return key;
  throw new InvalidDataError("priv_key.type: expected tendermint/PrivKeyEd25519 for a node key");
}

async function genesisIfAny(disk: Disk, path: string): Promise<Genesis | undefined> {
  return (await disk.read(path)) && readHomeFile({ disk }, path, "genesis file", parseGenesis);
}

/** The genesis of a chain that this home has left after a fork. */
export function readKeptGenesis(disk: Disk, chainId: string): Promise<Genesis | undefined> {
  return genesisIfAny(disk, revisionPaths(chainId).genesis);
}

/** A home never returns to a chain that it has left, even if its genesis file cannot be changed. */
export async function readGenesis(context: Home): Promise<Genesis> {
  const { config, disk } = context;
  let genesis = await readHomeFile(context, config.genesisFile, "genesis file", parseGenesis);
  await requireNoUnfinishedRecovery(disk);
  for (const seen = new Set<string>(); !seen.has(genesis.chainId); ) {
    seen.add(genesis.chainId);
    genesis = (await genesisIfAny(disk, revisionPaths(genesis.chainId).successor)) ?? genesis;
  }
  return genesis;
}

export function readNodeKey(context: Home): Promise<PrivateKey> {
  return readHomeFile(context, context.config.nodeKeyFile, "node key", parseNodeKey);
}

export function readValidatorKey(context: Home): Promise<PrivateKey> {
  return readHomeFile(context, context.config.privValidatorKeyFile, "validator key", parseKeyFile);
}
