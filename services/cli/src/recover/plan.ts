import { equalBytes, HASH_BYTES, toHex } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";
import type { Proof } from "@quorate/forks/audit";
import {
  MAX_BRANCHES,
  makePlan,
  missingBlocks,
  type Plan,
  type PlanFacts,
  renderPlan,
  thresholdOf,
} from "@quorate/forks/recovery";
import { UserError } from "@quorate/runtime";
import { check, field, paramsSchema, paramsToJson } from "@quorate/types";
import { commandLine } from "../command-line.ts";
import { readProofFile } from "../forks/proof-file.ts";
import { printResult } from "../output.ts";
import { providerOf, toldPlainly } from "../providers.ts";
import { blocksOf, findBranches, type ServedBranch } from "./branches.ts";
import { describePlan, planSummary } from "./describe.ts";
import { writeOutput } from "./files.ts";
import { ask } from "./gateway.ts";
import { transactionsBeside, writeTransactions } from "./transactions-file.ts";

export interface PlanFlags {
  readonly gateway: readonly string[];
  readonly out: string;
  readonly removeUnjustified?: boolean;
  readonly missingBranch?: boolean;
  readonly json?: boolean;
}

const paramsAnswer = field.object({ consensus_params: paramsSchema });

/** No hash covers most parameters, so every branch is asked for them. */
async function commonState(
  [branch, ...others]: readonly ServedBranch[],
  { height, validators }: Fork,
): Promise<Pick<PlanFacts, "params" | "nextValidators">> {
  const paramsOf = async ({ gateway }: ServedBranch): Promise<PlanFacts["params"]> =>
    (await ask(gateway, "consensus_params", { height: `${height}` }, paramsAnswer))
      .consensus_params;
  check(branch !== undefined, "there is no branch");
  const params = await paramsOf(branch);
  for (const other of others) {
    check(
      JSON.stringify(paramsToJson(await paramsOf(other))) === JSON.stringify(paramsToJson(params)),
      `${branch.gateway.name} and ${other.gateway.name} differ on the parameters of height ${height}`,
    );
  }
  const isUnchanged = equalBytes(branch.first.nextValidatorsHash, validators.hash);
  const nextValidators = isUnchanged ? validators : await branch.gateway.validators(height + 1);
  return { params, nextValidators };
}

async function draw(proof: Proof, flags: PlanFlags): Promise<Plan> {
  const { fork } = proof;
  check(flags.gateway.length <= MAX_BRANCHES, `--gateway: expected at most ${MAX_BRANCHES}`);
  const gateways = flags.gateway.map((url) => providerOf("--gateway", url));
  const served = await findBranches(gateways, fork);
  const branches = served.map(({ first, tip }) => ({ first, tip }));
  const firsts = branches.map(({ first }) => first);
  const [missing] = missingBlocks(fork, firsts);
  if (missing && !flags.missingBranch) {
    throw new UserError(
      `no gateway has the proof's block ${toHex(missing)} at height ${fork.height}. Add a ` +
        "--gateway of its branch; if no node has that branch, pass --missing-branch",
    );
  }
  const removesUnjustified = Boolean(flags.removeUnjustified);
  const facts = { proof, branches, removesUnjustified, ...(await commonState(served, fork)) };
  // Whatever else can fail does so before the long download.
  makePlan({ ...facts, transactions: { hash: new Uint8Array(HASH_BYTES), count: 0 } });
  const transactions = await writeTransactions(flags.out, blocksOf(served, fork));
  return makePlan({ ...facts, transactions });
}

export async function plan(proofFile: string, flags: PlanFlags): Promise<void> {
  const { proof, verdict } = readProofFile(proofFile);
  const drawn = await draw(proof, flags).catch(toldPlainly);
  await writeOutput(flags.out, renderPlan(drawn));

  const threshold = thresholdOf(proof.fork.validators.totalPower, drawn.removed);
  const transactionsFile = transactionsBeside(flags.out, drawn.transactions);
  const lines = [describePlan(drawn, threshold)];
  if (!flags.removeUnjustified && verdict.unjustified.length > 0) {
    lines.push(
      `Kept: ${verdict.unjustified.length} unjustified validators, with ` +
        `${verdict.unjustifiedPower} voting power. --remove-unjustified removes them.`,
    );
  }
  lines.push(
    "",
    `Wrote ${flags.out} and ${transactionsFile}. No node has changed.`,
    "Give both files to each remaining validator's operator, who runs:",
    `  ${commandLine("recover", "sign", flags.out, "--home", "HOME")}`,
  );
  const json = { ...planSummary(drawn, threshold), out: flags.out, transactionsFile };
  printResult(flags, json, lines.join("\n"));
}
