import { readFile } from "node:fs/promises";
import {
  lightBlockFromJson,
  type Step,
  trustedBlockFromJson,
  type Verdict,
  verifyStep,
} from "@quorate/light";
import { messageOf, UserError } from "@quorate/runtime";
import { InvalidDataError } from "@quorate/types";
import { type TrustFlags, trustOptionsOf } from "./light-flags.ts";

/** Windows PowerShell redirects output as UTF-16, with a byte-order mark. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decode(bytes.swap16());
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

async function readJson(file: string): Promise<unknown> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new UserError(`${file}: ${error.code === "ENOENT" ? "no such file" : error.message}`);
  });
  try {
    return JSON.parse(decode(bytes));
  } catch (error) {
    throw new UserError(`${file}: expected JSON in UTF-8: ${messageOf(error)}`);
  }
}

async function readTrusted(file: string): Promise<Step["trusted"]> {
  try {
    return trustedBlockFromJson(await readJson(file));
  } catch (error) {
    throw error instanceof InvalidDataError ? new UserError(`${file}: ${error.message}`) : error;
  }
}

async function judge(trustedFile: string, file: string, flags: TrustFlags): Promise<Verdict> {
  const trusted = await readTrusted(trustedFile);
  const options = trustOptionsOf(flags);
  try {
    const untrusted = lightBlockFromJson(await readJson(file));
    return verifyStep({ trusted, untrusted, options, now: options.now() });
  } catch (error) {
    if (!(error instanceof InvalidDataError)) throw error;
    // A block that is malformed, say by an empty validator set, is one way of being invalid.
    return { verdict: "invalid", reason: `${file}: ${error.message}` };
  }
}

export async function lightCheck(
  trusted: string,
  untrusted: string,
  flags: TrustFlags,
): Promise<void> {
  const { verdict, reason } = await judge(trusted, untrusted, flags);
  console.log(flags.json ? JSON.stringify({ verdict, reason }) : `${verdict}: ${reason}`);
  if (verdict === "verified") return;
  process.exitCode = 1;
  if (flags.json) console.error(`${verdict}: ${reason}`);
}
