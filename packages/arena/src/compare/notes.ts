// What a reader must know to judge the figures.
import { counted, formatMs, formatNumber } from "@quorate/simulator/report";
import type { Conditions } from "../conditions.ts";
import type { Row } from "./measure.ts";
import { SPLITS } from "./splits.ts";

export interface Comparison {
  /** Those of every row, but for the number of validators. */
  readonly conditions: Conditions;
  readonly seed: number;
  readonly runs: number;
  readonly replay: string;
  readonly rows: readonly Row[];
}

function troublesOf(conditions: Conditions): string[] {
  const { delayMs, stableAtMs, unstableDelayMs, loss, clockErrorMs, partitions, crashes } =
    conditions;
  const during = ({ fromMs, toMs }: { fromMs: number; toMs: number }): string =>
    `from ${formatMs(fromMs)} to ${formatMs(toMs)}`;
  if (stableAtMs === 0) {
    const lengthMs = (SPLITS.to - SPLITS.from) * delayMs[1];
    return [
      `Recovery is the mean of ${SPLITS.count} more runs a seed, ` +
        `each split in halves for about ${formatMs(lengthMs)}.`,
    ];
  }
  const before = `Until ${formatMs(stableAtMs)}`;
  return [
    unstableDelayMs > 0 && `${before}, some messages are up to ${formatMs(unstableDelayMs)} late.`,
    loss > 0 && `${before}, ${formatNumber(100 * loss)}% of messages are lost.`,
    clockErrorMs > 0 && `${before}, clocks are up to ${formatMs(clockErrorMs)} off.`,
    ...partitions.map((it) => `Nodes {${it.nodes.join(", ")}} are cut off ${during(it)}.`),
    ...crashes.map((it) => `Node ${it.node} is down ${during(it)}.`),
    `Recovery is counted from ${formatMs(stableAtMs)}.`,
  ].flatMap((line) => line || []);
}

export function settingOf({ conditions, seed, runs }: Comparison): string[] {
  const { delayMs, payloadBytes, heights, faulty, synchronousLinks } = conditions;
  const liars = Object.entries(faulty).map(([node, lie]) => `node ${node} (${lie})`);
  const seeds = runs === 1 ? `seed ${seed}` : `seeds ${seed} to ${seed + runs - 1}`;
  return [
    `A message takes ${formatNumber(delayMs[0])} to ${formatMs(delayMs[1])}. ` +
      `A block holds ${counted(payloadBytes, "byte")}. ${counted(heights, "height")}, ${seeds}.`,
    liars.length > 0 ? `Faulty: ${liars.join(", ")}.` : "No node is faulty.",
    ...(synchronousLinks.length > 0
      ? [`${counted(synchronousLinks.length, "link")} can be neither cut nor slowed.`]
      : []),
    ...troublesOf(conditions),
  ];
}

export function modelOf({ rows }: Comparison): string[] {
  const eventual = new Set(rows.flatMap((it) => (it.finality === "eventual" ? it.protocol : [])));
  return [
    "Every figure is simulated. Signatures are ideal, and computing and storing take no time.",
    "Every pair of nodes has a link, with no limit on bandwidth: size costs no time.",
    "Sizes are estimated: 64 bytes a signature, 32 a hash, 4 a number. Nothing is aggregated.",
    "Each protocol sets its timers from the longest delay, which it is told.",
    rows.some(({ protocol }) => protocol === "tendermint") &&
      "The tendermint row is the production consensus core, without its gossip.",
    eventual.size > 0 &&
      `Finality is only eventual in ${[...eventual].join(" and ")}: an output may be revoked.`,
  ].flatMap((line) => line || []);
}

/** Broken assumptions, revocations and missing figures. Sizes that share a remark share a line. */
export function remarksOf({ rows }: Comparison): string[] {
  const remarks = new Map<string, { protocol: string; text: string; sizes: number[] }>();
  for (const { protocol, validators, brokenAssumptions, mishaps, deepestRevocation } of rows) {
    const texts = [
      ...brokenAssumptions.map((how) => `outside its assumptions (*): ${how}`),
      ...(deepestRevocation ? [`it revoked up to ${counted(deepestRevocation, "block")}`] : []),
      ...mishaps.map(({ seed, inPartition, property, detail }) => {
        const run = `seed ${seed}${inPartition ? ", in a run for recovery," : ""}`;
        return `${run} ${property ? `violated ${property}: ` : ""}${detail}`;
      }),
    ];
    for (const text of texts) {
      const sizes = [...(remarks.get(protocol + text)?.sizes ?? []), validators];
      remarks.set(protocol + text, { protocol, text, sizes });
    }
  }
  return [...remarks.values()].map(
    ({ protocol, text, sizes }) => `${protocol}, with ${sizes.join(", ")} validators: ${text}.`,
  );
}
