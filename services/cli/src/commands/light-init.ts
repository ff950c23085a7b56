import { resolve } from "node:path";
import { equalBytes, toHex } from "@quorate/crypto";
import { type LightBlock, type RpcProvider, Walk, witnessWarnings } from "@quorate/light";
import { defaultConfig, formatHostPort, lockHome, renderConfig, UserError } from "@quorate/runtime";
import { formatTime, headerHash, MILLISECOND } from "@quorate/types";
import { commandLine } from "../command-line.ts";
import { configFileOf, isPresent, saveText } from "../home/files.ts";
import { print, warn } from "../output.ts";
import { toldPlainly } from "../providers.ts";
import { type ProviderFlags, providersOf, walkOptionsOf } from "./light-providers.ts";

export interface InitFlags extends ProviderFlags {
  readonly home: string;
  readonly trustHeight?: number;
  readonly trustHash?: Uint8Array;
}

const MEANING = `Every answer of the light client will rest on this header, and nothing has proved it. If these
nodes are all lying, or are all one party's, they can show you any chain. Compare the hash with a
source that you trust before you rely on it.`;

/** Everyone must answer: there is nothing yet by which to tell a liar from the rest. */
async function agreedRoot(
  primary: RpcProvider,
  witnesses: readonly RpcProvider[],
  flags: InitFlags,
): Promise<LightBlock> {
  const all = [primary, ...witnesses];
  const height =
    flags.trustHeight ?? Math.min(...(await Promise.all(all.map((one) => one.latestHeight()))));
  const hashes = await Promise.all(
    all.map(async (one) => headerHash((await one.signedHeader(height)).header)),
  );
  const hash = flags.trustHash ?? (hashes[0] as Uint8Array);
  if (!hashes.every((other) => equalBytes(other, hash))) {
    const views = hashes.map((other, index) => `${all[index]?.name} has ${toHex(other)}`);
    if (flags.trustHash) views.push(`--trust-hash is ${toHex(hash)}`);
    throw new UserError(`there is no agreement on height ${height}: ${views.join(", ")}`);
  }
  return new Walk(primary, walkOptionsOf(flags)).root({ height, hash });
}

export async function lightInit(flags: InitFlags): Promise<void> {
  const home = resolve(flags.home);
  const file = configFileOf(home);
  const { primary, witnesses } = providersOf(flags);
  if (flags.trustHash && !flags.trustHeight)
    throw new UserError("--trust-hash needs --trust-height");
  const { header, commit } = await agreedRoot(primary, witnesses, flags).catch(toldPlainly);
  const { chainId, height, time } = header;
  const hash = toHex(commit.blockId.hash);
  lockHome(home, "light init");
  if (isPresent(file)) {
    throw new UserError(
      `${file} exists, and init never overwrites a config. Choose another --home, or set ` +
        `light.trust_height = ${height} and light.trust_hash = "${hash}" there`,
    );
  }
  const defaults = defaultConfig(home);
  const light = {
    ...defaults.light,
    primary: flags.primary,
    witnesses: flags.witness ?? [],
    trustHeight: height,
    trustHash: commit.blockId.hash,
    trustingPeriodMs: Number(flags.trustingPeriod) / Number(MILLISECOND),
    clockDriftMs: Number(flags.clockDrift) / Number(MILLISECOND),
    trustLevel: flags.trustLevel,
    mode: walkOptionsOf(flags).mode,
  };
  await saveText(file, renderConfig({ ...defaults, light }, home));

  for (const warning of witnessWarnings(primary, witnesses)) warn(warning);
  const expires = formatTime(time + flags.trustingPeriod);
  if (flags.json) return print(JSON.stringify({ home, chainId, height, hash, expires }));
  print(`Trust root of ${JSON.stringify(chainId)}, saved in ${file}`);
  print(`  height  ${height}\n  hash    ${hash}\n  time    ${formatTime(time)}`);
  for (const { name } of [primary, ...witnesses]) print(`  from    ${name}`);
  print(`\n${MEANING}\n\nTrust ends at ${expires}, unless the client has run by then.`);
  print(`Start it with: ${commandLine("light-client", "--home", flags.home)}`);
  print(`Then point a wallet at http://${formatHostPort(light.laddr)}`);
}
