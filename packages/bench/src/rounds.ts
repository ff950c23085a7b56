import { makeChain } from "./catch-up/chain.ts";
import { SYNC_ENGINES } from "./catch-up/engines.ts";
import { syncOnce } from "./catch-up/sync.ts";
import { partsOfRound, phasesOf } from "./parts.ts";
import type { Plan } from "./plan.ts";
import { whole } from "./report/format.ts";
import type { Results, Run } from "./results.ts";
import { runScenario } from "./run.ts";
import { SCENARIO_NAMES, SCENARIOS } from "./scenarios.ts";
import { IN_MEMORY, inWorkspace } from "./workspace.ts";

function progressOf({ phase, txsPerSecond, latency, cpuMicrosecondsPerTx }: Run): string {
  const waits = latency
    ? `, median ${whole(latency.medianMs)} ms, p99 ${whole(latency.p99Ms)} ms`
    : "";
  return `${phase}: ${whole(txsPerSecond)} tx/s, ${whole(cpuMicrosecondsPerTx)} µs/tx${waits}`;
}

/** Runs all that the plan asks for. What fails is noted, and the rest goes on. */
export async function runRounds(plan: Plan, interrupt: AbortSignal): Promise<Results> {
  const { parts, engines, settings, binaries } = plan;
  const results: Results = { runs: [], syncs: [], failures: [] };
  const rounds = Array.from({ length: settings.runs }, (_, index) => index + 1);

  async function attempt<Value>(
    title: string,
    act: () => Promise<Value>,
  ): Promise<Value | undefined> {
    try {
      return await act();
    } catch (error) {
      interrupt.throwIfAborted();
      const { message } = error as Error;
      results.failures.push(`${title}: ${message.split("\n")[0]}`);
      console.error(`${title} failed: ${message}`);
      return undefined;
    }
  }

  for (const round of rounds) {
    for (const name of SCENARIO_NAMES) {
      const phases = phasesOf(name, partsOfRound(round, parts));
      if (phases.length === 0 || !engines.includes(SCENARIOS[name].engine)) continue;
      const title = `run ${round}, ${name}`;
      await attempt(title, () =>
        runScenario(name, phases, plan, results, interrupt, (run) => {
          results.runs.push(run);
          console.error(`${title}, ${progressOf(run)}`);
        }),
      );
    }
  }

  const syncing = engines.flatMap((name) =>
    name === "floor" ? [] : SYNC_ENGINES[name](binaries[name]),
  );
  if (!parts.includes("sync")) return results;
  await attempt("block sync", () =>
    inWorkspace(async (workspace) => {
      const chains = [];
      for (const engine of syncing) {
        console.error(`${engine.name}: making a chain of ${whole(settings.syncBlocks)} blocks`);
        chains.push({
          engine,
          chain: await makeChain(engine, settings.syncBlocks, workspace, interrupt),
        });
      }
      for (const round of rounds) {
        for (const { engine, chain } of chains) {
          const title = `run ${round}, ${engine.name}, block sync`;
          const run = await attempt(title, () => syncOnce(engine, chain, interrupt));
          if (!run) continue;
          results.syncs.push(run);
          console.error(`${title}: ${whole(run.blocksPerSecond)} blocks/s`);
        }
      }
    }, IN_MEMORY),
  );
  return results;
}
