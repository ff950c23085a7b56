import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "@quorate/runtime";
import { auditSentry, auditValidator } from "./audit.ts";
import { accusations, disagreements, lostTransactions, wrongStates } from "./checks/chain.ts";
import { loggedErrors, strayExits } from "./checks/processes.ts";
import { blindSpots, doubleSignings, recordsGoneBack } from "./checks/signing.ts";
import { Devnet, type Layout, type Summary, shortenTimeouts, withRole } from "./devnet.ts";
import { emptyHistory, type History, highestOf, type Kill, type NodeState } from "./history.ts";
import { Killer } from "./killer.ts";
import { Load } from "./load.ts";
import { startObserver } from "./observer.ts";
import { planKills } from "./plan.ts";
import { figuresOf, type Report } from "./report.ts";
import { waitFor } from "./wait.ts";

export interface RunOptions {
  /** The built command's script, which must not change during the run. */
  readonly bin: string;
  readonly layout: Layout;
  readonly kills: number;
  readonly seed: number;
  /** Stops everything, deletes the run's folder, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  onKill?(kill: Kill, number: number): void;
}

/** Lets every audit end, and so stop its process, before a failure goes up. */
async function collect(audits: readonly Promise<NodeState>[], history: History): Promise<void> {
  await Promise.allSettled(audits);
  history.nodes.push(...(await Promise.all(audits)));
}

async function killUnderLoad(
  devnet: Devnet,
  history: History,
  { seed, kills, onKill }: RunOptions,
  ended: AbortSignal,
): Promise<void> {
  const summary = devnet.summary();
  const broken = new AbortController();
  const signal = AbortSignal.any([ended, broken.signal]);
  shortenTimeouts(summary);
  const observer = await startObserver(summary, history.signings, (error) => broken.abort(error));
  const load = new Load(summary.gateways, history);
  try {
    const killer = new Killer(devnet, load, history, signal);
    for (const planned of planKills(seed, kills, summary.processes)) {
      const kill = await killer.strike(planned);
      onKill?.(kill, history.kills.length);
    }
    await killer.awaitRecovery();
  } finally {
    load.stop();
    await observer.stop();
  }
  const audits = withRole(summary, "sentry").map((sentry) =>
    auditSentry(sentry, summary.gateways[sentry.site ?? 0] ?? "", history.receipts, signal),
  );
  await collect(audits, history);
}

/** The checks that hold for a run that was cut short too. */
async function faultsSoFar(
  devnet: Devnet,
  summary: Summary | undefined,
  history: History,
): Promise<string[]> {
  return [
    ...doubleSignings(history.signings),
    ...recordsGoneBack(history.signings),
    ...disagreements(history.nodes),
    ...accusations(history.nodes),
    ...(await wrongStates(history.nodes)),
    ...strayExits(readFileSync(devnet.log, "utf8"), history.kills),
    ...(summary?.processes ?? []).flatMap(({ name, log }) =>
      loggedErrors(name, readFileSync(log, "utf8")),
    ),
  ];
}

function faultsAtEnd(summary: Summary, { receipts, nodes, signings }: History): string[] {
  const validators = withRole(summary, "validator").map(({ name }) => name);
  const loadedHeights = highestOf(receipts) - (receipts[0]?.height ?? 0);
  return [...lostTransactions(receipts, nodes), ...blindSpots(signings, validators, loadedHeights)];
}

async function violationsOf(
  options: RunOptions,
  folder: string,
  history: History,
): Promise<string[]> {
  const { bin, layout, signal: interrupt = new AbortController().signal } = options;
  const devnet = await Devnet.start(bin, layout, folder);
  const ended = AbortSignal.any([interrupt, devnet.command.signal]);
  let summary: Summary | undefined;
  let faults: string[];
  try {
    await waitFor("the devnet to come up", ended, () => devnet.summary());
    summary = devnet.summary();
    await killUnderLoad(devnet, history, options, ended);
    if (!(await devnet.command.stop())) throw devnet.command.signal.reason;
    const audits = withRole(summary, "validator").map((validator) =>
      auditValidator(validator, bin, history.receipts, interrupt),
    );
    await collect(audits, history);
    faults = faultsAtEnd(summary, history);
  } catch (error) {
    faults = [messageOf(error)];
  } finally {
    await devnet.command.stop();
  }
  return [...faults, ...(await faultsSoFar(devnet, summary, history))];
}

/** Starts a devnet, kills its processes under load, stops it, and checks what happened. */
export async function runChaos(options: RunOptions): Promise<Report> {
  const { layout, seed, signal } = options;
  const startedMs = performance.now();
  const folder = mkdtempSync(join(tmpdir(), "quorate-chaos-"));
  const history = emptyHistory();
  const violations = await violationsOf(options, folder, history);
  const kept = violations.length > 0 && !signal?.aborted ? folder : undefined;
  if (kept) writeFileSync(join(kept, "history.json"), JSON.stringify({ violations, ...history }));
  else rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  signal?.throwIfAborted();
  const seconds = Math.round((performance.now() - startedMs) / 1000);
  return { layout, seed, seconds, ...figuresOf(history), violations, kept };
}
