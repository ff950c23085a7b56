import { writeFileSync } from "node:fs";
import { parse, resolve } from "node:path";
import { addressOf, sha256, toHex, utf8 } from "@quorate/crypto";
import { MAX_GENESIS_BYTES, readUserFile, UserError } from "@quorate/runtime";
import {
  type GenesisValidator,
  InvalidDataError,
  parseAppState,
  parseGenesis,
  parsePublicKeyFile,
  renderGenesis,
} from "@quorate/types";
import { isPresent } from "../home/files.ts";
import { newGenesis, POWER } from "../home/genesis.ts";
import { printResult } from "../output.ts";

export interface GenesisFlags {
  readonly out: string;
  readonly chainId: string;
  readonly time: bigint;
  readonly validator: readonly string[];
  readonly appState?: string;
  readonly json?: boolean;
}

function readValidator(given: string): GenesisValidator {
  const [, file = "", power] = /^(.*?)(?:=(\d+))?$/s.exec(given) ?? [];
  const publicKey = readUserFile(file, parsePublicKeyFile, { namedBy: "--validator" });
  if (power !== undefined && BigInt(power) === 0n) {
    throw new UserError(`--validator: ${file}: expected a power above zero`);
  }
  return { name: parse(file).name, publicKey, power: power === undefined ? POWER : BigInt(power) };
}

function byAddress(first: GenesisValidator, second: GenesisValidator): number {
  return Buffer.compare(addressOf(first.publicKey), addressOf(second.publicKey));
}

/** The same flags, in any order, give every operator the same bytes. */
export function assembleGenesis(flags: GenesisFlags): void {
  const { chainId, time } = flags;
  const out = resolve(flags.out);
  if (isPresent(out)) throw new UserError(`--out: ${out} exists, and nothing is ever overwritten`);
  const validators = flags.validator.map(readValidator).sort(byAddress);
  const appState =
    flags.appState &&
    readUserFile(flags.appState, parseAppState, {
      namedBy: "--app-state",
      maxBytes: MAX_GENESIS_BYTES,
    });
  const text = renderGenesis({
    ...newGenesis(chainId, validators),
    time,
    ...(appState && { appState }),
  });
  try {
    parseGenesis(text);
  } catch (error) {
    throw error instanceof InvalidDataError ? new UserError(error.message) : error;
  }
  writeFileSync(out, text, { flag: "wx" });
  const hash = toHex(sha256(utf8(text))).toLowerCase();
  const summary = `Wrote ${out}, with ${validators.length} validators. Compare its SHA-256 with the other operators':\n${hash}`;
  printResult(flags, { out, chainId, sha256: hash }, summary);
}
