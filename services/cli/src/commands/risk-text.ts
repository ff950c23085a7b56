import type { Thresholds, Verdict } from "@quorate/risk";
import type { Cover } from "./risk-cover.ts";
import { showDecimal } from "./risk-flags.ts";
import type { Coalition, Group, JudgedMix, Report } from "./risk-report.ts";

/** More names than these would bury the rest. */
const MAX_NAMED = 20;

function counted(count: number | bigint, one: string, many = `${one}s`): string {
  return `${count} ${Number(count) === 1 ? one : many}`;
}

function share(power: bigint, { total }: Thresholds): string {
  return `${power} (${showDecimal({ numerator: (power * 10_000n) / total, denominator: 100n })}%)`;
}

function listed({ validators }: Group): string[] {
  const lines = validators.slice(0, MAX_NAMED).map(({ address, power, name }) => {
    return `  ${address}  power ${power}${name ? `  ${JSON.stringify(name)}` : ""}`;
  });
  const more = validators.length - lines.length;
  return more > 0 ? [...lines, `  and ${more} more, which --json lists`] : lines;
}

function setLines({ source, validators, power }: Report): string[] {
  const origin =
    "genesis" in source
      ? `in ${source.genesis}`
      : `at height ${source.height}, says ${source.node}`;
  return [
    `${counted(validators, "validator")} ${origin}`,
    `The total power is ${power.total}, and a block needs ${power.quorum}.`,
  ];
}

function fewestLines(verb: "halt" | "fork", group: Group, power: Thresholds): string[] {
  const who = `${counted(group.count, "validator")} with power ${share(group.power, power)}`;
  return [`${who} can ${verb} the chain. Less than ${power[verb]} never can.`, ...listed(group)];
}

function forkLines({ fork, power }: Report): string[] {
  const doubt = `This count is a bound: ${fork.atLeast} may be enough, and fewer are not.`;
  return [...fewestLines("fork", fork, power), ...(fork.atLeast < fork.count ? [doubt] : [])];
}

function verdictOf({ safe, live }: Verdict): string {
  if (safe) return live ? "tolerated" : "cannot fork, but may halt";
  return live ? "may fork" : "may fork or halt";
}

function mixLines({ byzantine, deceitful, benign, quorate, zlb }: JudgedMix): string[] {
  return [
    `With power ${byzantine} Byzantine, ${deceitful} deceitful and ${benign} benign:`,
    `  Quorate  ${verdictOf(quorate)}`,
    `  ZLB      ${verdictOf(zlb)}`,
  ];
}

function toleranceLines({ halt, fork }: Thresholds): string[] {
  const safe = `safe while Byzantine + deceitful <= ${fork - 1n}`;
  return [
    "Faults tolerated, in power:",
    `  Quorate  ${safe}, live while Byzantine + deceitful + benign <= ${halt - 1n}`,
    `  ZLB      ${safe}, live while Byzantine + benign <= ${halt - 1n}`,
    "  ZLB is for comparison: it drops proven double voters from its quorums, and Quorate does not.",
  ];
}

function branchLines({ branches, validators }: Coalition): string[] {
  if (branches === "unlimited") {
    return ["  Branches: no limit. With a quorum's power it can sign any block by itself."];
  }
  const { atLeast, atMost } = branches;
  if (atMost === 1n) return ["  Branches: exactly 1. It cannot fork the chain."];
  const bound = validators
    ? `from ${atLeast} to ${atMost} (bounds: the others can be split in too many ways to try)`
    : `at most ${atMost} (a bound: the powers are unequal, so name its members for a closer figure)`;
  return [
    `  Branches in one round: ${atLeast === atMost ? `exactly ${atMost}` : bound}.`,
    "  Over several rounds there is no limit, if it can fork at all and can keep delaying messages.",
  ];
}

function confirmationLines({ confirmation }: Coalition, power: Thresholds): string[] {
  if (!confirmation) return ["  Confirmations: no number is enough."];
  const fewest = counted(confirmation.fewestValidators, "validator");
  return [
    `  Confirmations: power ${share(confirmation.power, power)}, which takes at least ${fewest}.`,
    "  Each must state that it decided the block and precommitted no other at that height.",
    "  A precommit does not say that, and Quorate's validators sign no such statement.",
  ];
}

function coalitionLines({ coalition, power }: Report): string[] {
  const { validators } = coalition;
  const size = validators ? `${counted(validators.length, "validator")} with power` : "power up to";
  return [
    `A coalition of ${size} ${share(coalition.power, power)}:`,
    ...branchLines(coalition),
    ...confirmationLines(coalition, power),
  ];
}

function coverAnswer({ deposit, depth }: Cover): string {
  if (deposit === null)
    return `No deposit is enough for a wait of ${counted(depth ?? 0, "block")}.`;
  const amount = `a deposit of ${deposit} times the most that a block may move`;
  if (depth === null) return `No finite depth is enough with ${amount}.`;
  return `Users expect to lose nothing if they wait ${counted(depth, "block")}, with ${amount}.`;
}

function coverLines(cover: Cover): string[] {
  const { branches, survival, stake, caveats } = cover;
  const count =
    branches === "unlimited" ? "any number of branches" : counted(branches, "branch", "branches");
  const amounts =
    stake &&
    `  That is ${stake.coalition} coins, so the set must have ${stake.total} slashable, in proportion to power.`;
  return [
    `If an attack has ${count}, and outlasts each block with chance ${survival}:`,
    `  ${coverAnswer(cover)}`,
    ...(amounts ? [amounts] : []),
    ...caveats.map((caveat) => `  - ${caveat}`),
  ];
}

export function describeRisk(report: Report): string {
  const sections = [
    setLines(report),
    fewestLines("halt", report.halt, report.power),
    forkLines(report),
    toleranceLines(report.power),
    ...(report.mix ? [mixLines(report.mix)] : []),
    coalitionLines(report),
    coverLines(report.cover),
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}
