import { toHex } from "@quorate/crypto";
import { missingBlocks, type Plan, planHash, type Threshold } from "@quorate/forks/recovery";
import {
  formatTime,
  headerHash,
  isZeroBlockId,
  paramsToJson,
  type Validator,
} from "@quorate/types";

const REASONS = {
  proven: "proven: signed two conflicting votes",
  unjustified: "UNJUSTIFIED: no polka was shown for its vote, which proves nothing",
} as const;

function memberToJson({ address, power }: Pick<Validator, "address" | "power">): object {
  return { address: toHex(address), power: String(power) };
}

export function memberLine({ address, power }: Pick<Validator, "address" | "power">): string {
  return `  ${toHex(address)}  power ${power}`;
}

export function planSummary(plan: Plan, { total, needed, unjustified }: Threshold): object {
  const { restart, proof } = plan;
  return {
    planHash: toHex(planHash(plan)),
    chainId: proof.fork.chainId,
    newChainId: restart.chainId,
    height: restart.height,
    time: formatTime(restart.time),
    lastBlockHash: toHex(restart.lastBlockId.hash),
    appHash: toHex(restart.appHash),
    branches: plan.branches.map(({ tip }) => ({
      height: tip.height,
      hash: toHex(headerHash(tip)),
    })),
    removed: plan.removed.map((each) => ({ ...memberToJson(each), reason: each.reason })),
    validators: restart.validators.validators.map(memberToJson),
    transactions: plan.transactions.count,
    totalPower: String(total),
    neededPower: String(needed),
    restsOnUnjustified: unjustified > 0n,
  };
}

function warnings({ proof: { fork }, branches }: Plan, { unjustified }: Threshold): string[] {
  const firsts = branches.map(({ first }) => first);
  const lines = missingBlocks(fork, firsts).map(
    (hash) =>
      `Warning: the branch of block ${toHex(hash)} is missing. Its transactions are not offered ` +
      "again, and nothing shows that it has the same parent.",
  );
  if (unjustified > 0n) {
    lines.push(
      "Warning: this removes validators without proof. Those who forked the chain can make " +
        "correct ones look unjustified, by withholding polkas.",
    );
  }
  return lines;
}

export function describePlan(plan: Plan, threshold: Threshold): string {
  const { restart, removed, branches } = plan;
  const { fork } = plan.proof;
  const { total, proven, unjustified, needed } = threshold;
  const common = isZeroBlockId(restart.lastBlockId)
    ? "none, as the chain forked at its first height"
    : `${fork.height - 1}, ${toHex(restart.lastBlockId.hash)}`;
  const lines = [
    `Plan ${toHex(planHash(plan))}`,
    `Chain ${JSON.stringify(fork.chainId)} forked at height ${fork.height}.`,
    `Last common block: ${common}`,
    "Branches, whose blocks are all undone:",
    ...branches.map(({ tip }) => `  up to height ${tip.height}, ${toHex(headerHash(tip))}`),
    removed.length > 0 ? "Removed:" : "Removed: nobody",
    ...removed.map((each) => `${memberLine(each)}  ${REASONS[each.reason]}`),
    "New validators:",
    ...restart.validators.validators.map(memberLine),
    `Restart: chain ${JSON.stringify(restart.chainId)}, at height ${restart.height}`,
    `  time         ${formatTime(restart.time)}`,
    `  app hash     ${toHex(restart.appHash) || "empty"}`,
    `  app version  ${restart.appVersion}`,
    `  parameters   ${JSON.stringify(paramsToJson(plan.params))}`,
    `Transactions to offer again: ${plan.transactions.count}`,
    `Signatures needed: ${needed} of the ${total - proven - unjustified} voting power that is ` +
      `left of height ${fork.height}'s ${total}`,
    ...warnings(plan, threshold),
  ];
  return lines.join("\n");
}
