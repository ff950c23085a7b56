import type { Layout } from "./devnet.ts";
import { type History, highestOf } from "./history.ts";

/** One fault tends to repeat for every block or transaction after it. */
const VIOLATIONS_SHOWN = 20;

export interface Figures {
  readonly kills: number;
  readonly killsOfAll: number;
  /** Of working processes only, in a chain that had committed since the kill before. */
  readonly killsWhileWorking: number;
  readonly processesKilled: number;
  readonly processesKilledUnready: number;
  readonly committed: number;
  readonly unanswered: number;
  readonly heights: number;
  readonly heightsWithLaterRounds: number;
  readonly nodesRead: number;
  readonly signedMessages: number;
  readonly recordSamples: number;
}

export interface Report extends Figures {
  readonly layout: Layout;
  readonly seed: number;
  readonly seconds: number;
  readonly violations: readonly string[];
  /** Where the homes, the logs and the history of a failed run are. */
  readonly kept: string | undefined;
}

export function figuresOf({ kills, receipts, unanswered, nodes, signings }: History): Figures {
  const victims = kills.flatMap((kill) => kill.victims);
  const wire = signings.filter(({ source }) => source === "wire");
  const inLaterRounds = wire.filter(({ round }) => round > 0);
  return {
    kills: kills.length,
    killsOfAll: kills.filter(({ hitAll }) => hitAll).length,
    killsWhileWorking: kills.filter(
      (kill) => kill.chainWasCommitting && kill.victims.every(({ wasWorking }) => wasWorking),
    ).length,
    processesKilled: victims.length,
    processesKilledUnready: victims.filter(({ wasWorking }) => !wasWorking).length,
    committed: receipts.length,
    unanswered,
    heights: highestOf([...receipts, ...nodes.map(({ application }) => application)]),
    heightsWithLaterRounds: new Set(inLaterRounds.map(({ height }) => height)).size,
    nodesRead: nodes.length,
    signedMessages: wire.length,
    recordSamples: signings.length - wire.length,
  };
}

export function reportText(report: Report): string {
  const { violations, kept } = report;
  const verdict = violations.length === 0 ? "passed" : `FAILED (${violations.length})`;
  return [
    `${report.layout}, seed ${report.seed}: ${verdict} in ${report.seconds} s`,
    `kills         ${report.kills}: ${report.killsWhileWorking} of working processes in a ` +
      `committing chain, ${report.killsOfAll} of all at once`,
    `processes     ${report.processesKilled} killed, ` +
      `${report.processesKilledUnready} of them still starting or not ready`,
    `transactions  ${report.committed} reported as committed, ${report.unanswered} calls failed`,
    `heights       ${report.heights}, ${report.heightsWithLaterRounds} with more than one round, ` +
      `read from ${report.nodesRead} replicas`,
    `signatures    ${report.signedMessages} seen on the wire, ` +
      `${report.recordSamples} samples of signing records`,
    ...violations.slice(0, VIOLATIONS_SHOWN).map((violation) => `violation: ${violation}`),
    ...(kept ? [`The homes, logs and history.json are in ${kept}`] : []),
  ].join("\n  ");
}
