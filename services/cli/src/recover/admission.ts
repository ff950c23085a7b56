// Whether a home may take a certificate. Nothing here writes.
import { join } from "node:path";
import { equalBytes, toHex } from "@quorate/crypto";
import { type Plan, parseCertificate, planHash } from "@quorate/forks/recovery";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore } from "@quorate/replica";
import { readGenesis, readKeptGenesis, revisionPaths, UserError } from "@quorate/runtime";
import { readStore } from "@quorate/storage";
import { type Genesis, initialValidatorSet, isTooOldForEvidence } from "@quorate/types";
import { isPresent } from "../home/files.ts";
import type { Home } from "../operate/home.ts";
import { plainly } from "../operate/stores.ts";
import { readRecoveryFile } from "./files.ts";
import { MOVED } from "./kept-home.ts";
import { checkPlanAgainstChain } from "./own-chain.ts";

export interface Admitted {
  readonly home: Home;
  /** Of the chain that forked. */
  readonly old: Genesis;
  readonly stage: "new" | "interrupted" | "applied";
  /** False if the home's chain could not be compared with the plan in this run. */
  readonly isConfirmed: boolean;
}

async function earlierRun(plan: Plan, home: Home): Promise<Admitted | undefined> {
  const { chainId } = plan.proof.fork;
  const paths = revisionPaths(chainId);
  const file = home.disk.locate(paths.certificate);
  if (!isPresent(file)) return undefined;
  const taken = planHash(readRecoveryFile(file, parseCertificate).plan);
  if (!equalBytes(taken, planHash(plan))) {
    throw new UserError(
      `it has taken plan ${toHex(taken)} for this chain, whose certificate is ${file}, and ` +
        "never takes a second",
    );
  }
  const old = await readKeptGenesis(home.disk, chainId);
  if (!old) throw new UserError(`${home.disk.locate(paths.genesis)} is missing`);
  const stage = isPresent(home.disk.locate(paths.successor)) ? "applied" : "interrupted";
  return { home, old, stage, isConfirmed: false };
}

/** The validators of an old height may have left, and have nothing to lose by signing anything. */
function isStale(height: number, chain: ChainStore): boolean {
  const state = chain.loadState();
  if (!state || state.lastHeight < height || chain.fork()?.height === height) return false;
  const latest = { height: state.lastHeight, time: state.lastTime };
  return isTooOldForEvidence(chain.meta(height).header, state.params, latest);
}

async function confirm(
  plan: Plan,
  { disk }: Home,
  old: Genesis,
  trusts: boolean,
): Promise<boolean> {
  const store = await readStore(disk.locate(CHAIN_STORE_PATH), CHAIN_FORMAT_VERSION).catch(plainly);
  if (!store) return false;
  try {
    const chain = new ChainStore(store, old);
    const { height } = plan.restart;
    const tip = chain.tip()?.height ?? old.initialHeight - 1;
    if (tip >= height - 1 && chain.firstBlock <= height) {
      await checkPlanAgainstChain(plan, chain);
      if (trusts || !isStale(height, chain)) return true;
      throw new UserError(
        `height ${height} is older than the evidence period, and this home did not halt there, so ` +
          "validators that have since left could have made the certificate. To undo every block " +
          "from there on all the same, pass --trust-certificate",
      );
    }
    if (trusts) return false;
    const lack = tip < height ? `ends at height ${tip}` : `begins at height ${chain.firstBlock}`;
    throw new UserError(
      `its chain ${lack}, so it cannot confirm a fork at ${height}. Let it catch up from a halted ` +
        "node; or check the certificate on another home, and pass --trust-certificate here",
    );
  } finally {
    await store.close();
  }
}

/** Anyone can make a certificate for a chain id, so some home must know its signers. */
export function requireKnownSigners({ proof }: Plan, homes: readonly Admitted[]): void {
  const knowsThem = ({ stage, isConfirmed, old: { validators } }: Admitted): boolean =>
    stage !== "new" ||
    isConfirmed ||
    (validators.length > 0 &&
      equalBytes(initialValidatorSet(validators).hash, proof.fork.validators.hash));
  if (homes.some(knowsThem)) return;
  throw new UserError(
    "this home has no blocks, and the certificate's validators are not those of its genesis, so " +
      "it could be anyone's. Check it on a replica's home, and pass --trust-certificate here",
  );
}

export async function admit(plan: Plan, home: Home, trusts: boolean): Promise<Admitted> {
  const earlier = await earlierRun(plan, home);
  if (earlier) return earlier;
  const old = await readGenesis(home);
  const { chainId } = plan.proof.fork;
  if (old.chainId === plan.restart.chainId) {
    throw new UserError(
      "its genesis file is the new chain's already. If its data is the old chain's, put the old " +
        "file back first; a new home needs no certificate, and joins by state sync",
    );
  }
  if (old.chainId !== chainId) {
    throw new UserError(`the certificate is for chain "${chainId}", and this is "${old.chainId}"`);
  }
  const kept = home.disk.locate(revisionPaths(chainId).folder);
  if (MOVED.some((path) => isPresent(join(kept, path)))) {
    throw new UserError(
      `${kept} holds a chain already, but not its certificate.json; put that file back`,
    );
  }
  return { home, old, stage: "new", isConfirmed: await confirm(plan, home, old, trusts) };
}
