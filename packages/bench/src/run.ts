import { measureLoad, type Pace } from "@quorate/load";
import { type Network, TX_BYTES, untilDrained } from "./engines/network.ts";
import { withNetwork } from "./fresh-network.ts";
import type { Phase } from "./parts.ts";
import type { Plan } from "./plan.ts";
import { type Results, type Run, runsOf } from "./results.ts";
import { SCENARIOS, type ScenarioName } from "./scenarios.ts";
import { readSockets, receivedFromPeers, type SocketEnd } from "./traffic.ts";
import { cpuMsOf } from "./watch.ts";
import type { NamedProcess } from "./workspace.ts";

/** The clients of "The design, architecture and performance of the Tendermint Blockchain Network". */
export const FROZEN_IN_FLIGHT = 1536;
/** Enough for a 99th percentile. CometBFT matches every event against each open one. */
export const SAMPLES_PER_SECOND = 100;

/** One block can hold seconds of load, so a window of a few could be off by a third. */
export const LEAST_BLOCKS = 12;

/** On a network that is already warm. A mempool takes longer to fill, and a silence to be noticed. */
export const SETTLE_SECONDS = { peak: 2, latency: 2, overload: 6, whole: 2, frozen: 4 };

/** The whole warm-up is for Node's compiler, which is busy in a network's first seconds of load. */
export function warmUpOf(phase: Phase, isFirst: boolean, warmUp: number): number {
  return isFirst ? warmUp : Math.min(warmUp, SETTLE_SECONDS[phase]);
}

function paceOf(name: ScenarioName, phase: Phase, { settings }: Plan, results: Results): Pace {
  const latestPeak = (of: ScenarioName): number | undefined =>
    runsOf(results, of, "peak").at(-1)?.txsPerSecond;
  if (phase === "peak") return { inFlight: settings.inFlight ?? SCENARIOS[name].inFlight };
  if (phase === "overload") return { rate: 2 * (latestPeak(name) as number) };
  if (phase !== "latency") return { inFlight: FROZEN_IN_FLIGHT };
  const peak = latestPeak("cometbft-noop") ?? latestPeak("quorate-noop");
  const rate = settings.rate ?? (peak && peak / 2);
  if (!rate) throw new Error("no peak was measured, so there is no rate: give --rate");
  return { rate };
}

async function runPhase(
  { gateways, processes, validators }: Network,
  step: Pick<Run, "scenario" | "phase" | "pace" | "warmUpSeconds">,
  { settings, parts }: Plan,
  signal: AbortSignal,
): Promise<Omit<Run, "memory">> {
  const { scenario, phase, pace, warmUpSeconds } = step;
  const countsBytes = parts.includes("traffic") && phase === "peak" && /^\w+-noop$/.test(scenario);
  const cpuMs: number[] = [];
  const sockets: Promise<SocketEnd[]>[] = [];
  const onEdge = (): void => {
    cpuMs.push(cpuMsOf(processes));
    if (!countsBytes) return;
    sockets.push(readSockets());
    // A failure shows when the readings are awaited.
    sockets.at(-1)?.catch(() => {});
  };
  const options = {
    urls: gateways,
    pace,
    txBytes: TX_BYTES,
    batch: settings.batch,
    samplesPerSecond: phase === "latency" ? SAMPLES_PER_SECOND : 0,
    warmUpSeconds,
    leastBlocks: LEAST_BLOCKS,
    // Several turns of the frozen proposer, even if each costs a whole timeout.
    seconds: settings.seconds * (phase === "frozen" ? 1.5 : 1),
  };
  const report = await measureLoad(options, signal, { onEdge });
  const [problem] = Object.keys({ ...report.failures, ...report.refusals });
  if (report.txs === 0) throw new Error(`no transaction was committed: ${problem ?? "no refusal"}`);
  const [failure] = Object.keys(report.failures);
  // Only overload has an excuse, and its target is then missed.
  if (failure && phase !== "overload") throw new Error(failure);

  const [before, after] = await Promise.all(sockets);
  const pids = validators.map(({ pid }) => pid);
  const received = before && after && Math.max(...receivedFromPeers(pids, before, after));
  const usedMs = (cpuMs[1] as number) - (cpuMs[0] as number);
  return {
    ...step,
    ...report,
    cpuMicrosecondsPerTx: (usedMs * 1000) / report.txs,
    engineCores: usedMs / 1000 / report.seconds,
    peerBytesPerTx: received && received / report.txs,
  };
}

/** Takes one network through its phases. `record` adds each run to `results`. */
export function runScenario(
  scenario: ScenarioName,
  phases: readonly Phase[],
  plan: Plan,
  results: Results,
  interrupt: AbortSignal,
  record: (run: Run) => void,
): Promise<void> {
  return withNetwork(scenario, plan, interrupt, async (network, memory, signal) => {
    for (const phase of phases) {
      await untilDrained(network, signal);
      const warmUpSeconds = warmUpOf(phase, phase === phases[0], plan.settings.warmUp);
      const step = { scenario, phase, pace: paceOf(scenario, phase, plan, results), warmUpSeconds };
      // The last site's, since blocks are read from the first. Its gateway is still sent its share.
      const { pid } = network.validators.at(-1) as NamedProcess;
      if (phase === "frozen") process.kill(pid, "SIGSTOP");
      record({ ...(await runPhase(network, step, plan, signal)), memory: memory.sample() });
    }
  });
}
