import { join, resolve } from "node:path";
import { toHex } from "@quorate/crypto";
import type { Plan } from "@quorate/forks/recovery";
import { lockHome, revisionPaths, UserError } from "@quorate/runtime";
import { commandLine } from "../command-line.ts";
import { membersOf } from "../devnet/plan.ts";
import { readLayout } from "../devnet/stored-layout.ts";
import { type HomeFlags, hasExternalApplication, openHome } from "../operate/home.ts";
import { plainly } from "../operate/stores.ts";
import { printResult } from "../output.ts";
import { type Admitted, admit, requireKnownSigners } from "./admission.ts";
import { type Changed, changeRevision, updateGenesisFile } from "./change-revision.ts";
import { readVerifiedCertificate } from "./files.ts";

export interface ApplyFlags extends HomeFlags {
  readonly acceptUnjustified?: boolean;
  readonly trustCertificate?: boolean;
}

/** A devnet gives its light client a new root at each start. */
function homesIn(folder: string): string[] {
  const layout = readLayout(folder);
  if (!layout) return [folder];
  lockHome(folder, "recover apply");
  return membersOf(layout)
    .filter(({ role }) => role !== "nats" && role !== "light-client")
    .map(({ name }) => join(folder, name));
}

async function lockAndAdmit(folder: string, plan: Plan, flags: ApplyFlags): Promise<Admitted> {
  const home = openHome(folder);
  lockHome(folder, "recover apply");
  return admit(plan, home, Boolean(flags.trustCertificate)).catch((error) => {
    throw error instanceof UserError ? new UserError(`${folder}: ${error.message}`) : error;
  });
}

function requireConsent({ removed }: Plan, flags: ApplyFlags): void {
  const doubted = removed.filter(({ reason }) => reason === "unjustified");
  if (doubted.length === 0 || flags.acceptUnjustified) return;
  throw new UserError(
    `the certificate removes ${doubted.map(({ address }) => toHex(address)).join(", ")} without ` +
      "proof: they may be correct validators that could not answer the audit. To agree, pass " +
      "--accept-unjustified",
  );
}

function adviceFor({ home, stage, isConfirmed }: Admitted, changed: Changed, plan: Plan): string[] {
  const { chainId, height } = plan.restart;
  const { hasChain, needsStateSync, pendingTransactions: pending } = changed;
  const isExternal = hasChain && hasExternalApplication(home);
  return [
    stage === "new" && !isConfirmed && "It has no blocks by which to confirm the certificate.",
    changed.hasNewSigningRecord && "The old signing record is kept, and a new one has begun.",
    changed.signingFloor !== undefined &&
      "The signing record names no chain, so it stays, and the key signs nothing below height " +
        `${changed.signingFloor}. Set its height to 0 only if the key has never signed the new chain.`,
    home.config.privValidatorLaddr !== undefined &&
      `Give the remote signer the chain id ${JSON.stringify(chainId)}, with a new record of its ` +
        "own. Keep its old record.",
    pending > 0 && `Pending transactions carried over to the new chain: ${pending}.`,
    isExternal &&
      `Before the next start, roll the application back to height ${height - 1} or below, or ` +
        "empty it. The kept blocks that it then lacks are replayed, unless they were pruned.",
    home.config.statesync.enable &&
      "Its root for state sync is the old chain's. Turn statesync.enable off, or set a new root.",
    needsStateSync &&
      `It lacks the state of height ${height - 1}, and the blocks that lead to it. Once the new ` +
        "chain has a snapshot, join by state sync.",
  ].filter((line) => line !== false);
}

export async function apply(certificateFile: string, flags: ApplyFlags): Promise<void> {
  const certificate = readVerifiedCertificate(certificateFile);
  const { plan } = certificate;
  const { chainId, height } = plan.restart;
  requireConsent(plan, flags);
  // LMDB chooses the modes of the files that it makes.
  process.umask(0o077);
  // No home changes unless every one can.
  const admitted: Admitted[] = [];
  for (const folder of homesIn(resolve(flags.home))) {
    admitted.push(await lockAndAdmit(folder, plan, flags));
  }
  if (!flags.trustCertificate) requireKnownSigners(plan, admitted);

  const homes: object[] = [];
  const lines: string[] = [];
  for (const each of admitted) {
    const { home, disk, config } = each.home;
    const paths = revisionPaths(each.old.chainId);
    const [kept, genesis] = [disk.locate(paths.folder), disk.locate(paths.successor)];
    const changed =
      each.stage === "applied" ? undefined : await changeRevision(each, certificate).catch(plainly);
    const notes = changed ? adviceFor(each, changed, plan) : ["It had been applied already."];
    if (!(await updateGenesisFile(each).catch(plainly))) {
      notes.push(`${config.genesisFile} is unchanged. The home runs ${genesis} in its place.`);
    }
    if (changed?.hasChain) {
      notes.push(`To serve the old chain: ${commandLine("sentry", "--home", kept)}`);
    }
    homes.push({ home, kept, genesis, changed: Boolean(changed), notes });
    lines.push(`${home}: the old chain is kept in ${kept}`, ...notes.map((note) => `  ${note}`));
  }
  lines.push(
    `The next start is on ${JSON.stringify(chainId)}, which begins at height ${height}. Once it ` +
      "makes blocks, one operator runs `quorate recover offer`.",
  );
  printResult(flags, { chainId, height, homes }, lines.join("\n"));
}
