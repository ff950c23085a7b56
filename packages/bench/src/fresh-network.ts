import { type Network, untilStarted } from "./engines/network.ts";
import type { Plan } from "./plan.ts";
import { SCENARIOS, type ScenarioName } from "./scenarios.ts";
import { assertRunning, MemoryWatch } from "./watch.ts";
import { inWorkspace } from "./workspace.ts";

/** Starts a fresh network, and gives `use` its memory watch and a signal that a death aborts. */
export function withNetwork<Value>(
  name: ScenarioName,
  plan: Plan,
  interrupt: AbortSignal,
  use: (network: Network, memory: MemoryWatch, signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  return inWorkspace(async (workspace) => {
    const { engine, start } = SCENARIOS[name];
    const network = await start(plan.binaries[engine], workspace, interrupt);
    await untilStarted(network, interrupt);
    const memory = new MemoryWatch(network.processes);
    const finished = new AbortController();
    memory.run(finished.signal).catch((error: unknown) => finished.abort(error));
    try {
      return await use(network, memory, AbortSignal.any([interrupt, finished.signal]));
    } catch (error) {
      // A death is the likeliest cause of any other fault, and so says more.
      assertRunning(network.processes);
      throw error;
    } finally {
      finished.abort();
    }
  });
}
