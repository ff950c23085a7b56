import { readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { equalBytes, sha256, toHex, utf8 } from "@quorate/crypto";
import { type PlanSignature, parseSignature, renderSignature } from "@quorate/forks/recovery";
import { UserError } from "@quorate/runtime";
import type { Home } from "../operate/home.ts";
import { warn } from "../output.ts";
import { createFile, readRecoveryFile } from "./files.ts";

/** Beside the signing record, as it must move with that. A chain id may be no name for a file. */
function folderOf({ config }: Home, { chainId, address }: PlanSignature): string {
  const chain = toHex(sha256(utf8(chainId))).slice(0, 16);
  return join(dirname(config.privValidatorStateFile), "signed-plans", `${toHex(address)}-${chain}`);
}

const FIRST = "first.json";

/** Returns once the signature is durable. Of two runs at once, only one can create the first record. */
export async function recordSignature(
  home: Home,
  signed: PlanSignature,
  allowsAnother: boolean,
): Promise<void> {
  const folder = folderOf(home, signed);
  const text = renderSignature(signed);
  if (await createFile(join(folder, FIRST), text)) return;
  const first = readRecoveryFile(join(folder, FIRST), parseSignature);
  if (equalBytes(first.planHash, signed.planHash)) return;

  const name = `${toHex(signed.planHash)}.json`;
  if ((await readdir(folder)).includes(name)) return;
  const danger =
    `this key has signed plan ${toHex(first.planHash)} for this chain, and that signature cannot ` +
    "be taken back. If both plans are certified, the chain forks again";
  if (!allowsAnother) {
    throw new UserError(
      `${danger}. Only if you know that the first never will be, pass --unsafe-sign-another-plan`,
    );
  }
  warn(`${danger}.`);
  await createFile(join(folder, name), text);
}
