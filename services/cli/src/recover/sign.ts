import { dirname, join } from "node:path";
import { addressOf, type PrivateKey, toHex } from "@quorate/crypto";
import { type Plan, renderSignature, signerOf, signPlan } from "@quorate/forks/recovery";
import { faultIn, readUserFile, readValidatorKey, UserError } from "@quorate/runtime";
import { formatTime, MILLISECOND, parseKeyFile, SECOND } from "@quorate/types";
import { type Home, type HomeFlags, openHome } from "../operate/home.ts";
import { printResult } from "../output.ts";
import { describePlan, planSummary } from "./describe.ts";
import { readVerifiedPlan, writeOutput } from "./files.ts";
import { checkPlanAgainstHome } from "./own-chain.ts";
import { recordSignature } from "./signed-plans.ts";
import { checkTransactions, transactionsBeside } from "./transactions-file.ts";

export interface SignFlags extends HomeFlags {
  readonly key?: string;
  readonly out?: string;
  readonly unsafeSignAnotherPlan?: boolean;
}

/** Far more than clocks drift. */
const MAX_WAIT = 3600n * SECOND;

async function keyOf(home: Home, { key }: SignFlags): Promise<PrivateKey> {
  if (key !== undefined) return readUserFile(key, parseKeyFile, { namedBy: "--key" });
  if (!home.config.privValidatorLaddr) return readValidatorKey(home);
  throw new UserError(
    "this validator uses a remote signer, whose protocol signs only votes and proposals, and so " +
      "cannot sign a plan. Give the validator's key file with --key",
  );
}

/** A coalition can date its own branch as it likes. */
function checkTime({ restart: { time } }: Plan): void {
  if (time <= BigInt(Date.now()) * MILLISECOND + MAX_WAIT) return;
  throw new UserError(
    `the new chain would not begin until ${formatTime(time)}, as a branch is dated in the future. ` +
      "Check this machine's clock, or make a plan without that branch",
  );
}

export async function sign(planFile: string, flags: SignFlags): Promise<void> {
  const { plan, threshold } = readVerifiedPlan(planFile);
  const home = openHome(flags.home);
  const key = await keyOf(home, flags);
  await checkPlanAgainstHome(plan, home);
  try {
    signerOf(plan, addressOf(key.publicKey));
  } catch (error) {
    throw faultIn("the key", error);
  }
  checkTime(plan);
  await checkTransactions(transactionsBeside(planFile, plan.transactions), plan);

  const signed = signPlan(plan, key);
  await recordSignature(home, signed, Boolean(flags.unsafeSignAnotherPlan));
  const address = toHex(signed.address);
  const name = `recovery-signature-${toHex(signed.planHash).slice(0, 8)}-${address}.json`;
  const out = flags.out ?? join(dirname(planFile), name);
  await writeOutput(out, renderSignature(signed));
  printResult(
    flags,
    { ...planSummary(plan, threshold), address, out },
    `${describePlan(plan, threshold)}\n\nThe plan fits this home's chain. Signed as ${address}.\n` +
      `Wrote ${out}. Give it to whoever runs \`quorate recover certify\`.`,
  );
}
