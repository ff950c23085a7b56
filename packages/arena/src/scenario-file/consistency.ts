// Faults that lie between a file's keys. Each function yields them as "key: what is wrong".
import type { Entrant } from "../entrant.ts";
import type { ScenarioFile } from "./schema.ts";
import { expected } from "./values.ts";

/** In units of `network.max_delay`. Blocks are made all the while, and each is simulated. */
const LONGEST_INSTABILITY = 1000;

/** Every partition and crash, with its key. */
function spansOf({ partition, crash }: ScenarioFile): { key: string; from: number; to: number }[] {
  return [
    ...partition.map((span, at) => ({ key: `partition[${at}]`, ...span })),
    ...crash.map((span, at) => ({ key: `crash[${at}]`, ...span })),
  ];
}

export function stableAtMsOf(file: ScenarioFile): number {
  return file.unstable.until ?? Math.max(0, ...spansOf(file).map(({ to }) => to));
}

function* faultsOfTimes(file: ScenarioFile): Generator<string> {
  const { min_delay, max_delay } = file.network;
  const { until, ...troubles } = file.unstable;
  if (min_delay > max_delay) {
    yield `network.min_delay: ${min_delay}ms is above network.max_delay, which is ${max_delay}ms`;
  }
  const longestMs = LONGEST_INSTABILITY * max_delay;
  const limit = `at most ${LONGEST_INSTABILITY} times network.max_delay, which makes ${longestMs}ms`;
  for (const [key, ms = 0] of Object.entries({ until, clock_error: troubles.clock_error })) {
    if (ms > longestMs) yield `unstable.${key}: expected ${limit}`;
  }
  for (const { key, from, to } of spansOf(file)) {
    if (to <= from) yield `${key}.to: expected a time after ${key}.from`;
    if (to > longestMs) yield `${key}.to: expected ${limit}`;
    if (to > (until ?? to)) yield `${key}.to: expected a time no later than unstable.until`;
  }
  for (const [key, value] of Object.entries(troubles)) {
    if (value > 0 && stableAtMsOf(file) === 0) {
      yield `unstable.${key}: it would have no effect; set unstable.until to say how long it lasts`;
    }
  }
}

function* faultsOfNodes(file: ScenarioFile): Generator<string> {
  const { validators, network, partition, crash, faulty } = file;
  const named: (readonly [key: string, nodes: readonly number[]])[] = [
    ...network.synchronous_links.map((it, at) => [`network.synchronous_links[${at}]`, it] as const),
    ...partition.map(({ nodes }, at) => [`partition[${at}].nodes`, nodes] as const),
    ...crash.map(({ node }, at) => [`crash[${at}].node`, [node]] as const),
    ...faulty.map(({ node }, at) => [`faulty[${at}].node`, [node]] as const),
  ];
  for (const [key, nodes] of named) {
    const stranger = nodes.find((node) => node >= validators);
    if (stranger !== undefined) {
      yield `${key}: there is no node ${stranger}; ${validators} validators are 0 to ${validators - 1}`;
    }
    if (new Set(nodes).size < nodes.length) yield `${key}: it names a node twice`;
  }
  for (const [at, { nodes }] of partition.entries()) {
    if (nodes.length === 0 || nodes.length === validators) {
      yield `partition[${at}].nodes: expected some of the nodes, but not all`;
    }
  }
}

function* faultsOfCast({ validators, crash, faulty }: ScenarioFile): Generator<string> {
  for (const [at, { node, from, to }] of crash.entries()) {
    const first = crash.findIndex((it) => it.node === node && it.from <= to && from <= it.to);
    if (first < at) yield `crash[${at}]: it meets crash[${first}] of the same node; join them`;
    if (faulty.some((it) => it.node === node)) {
      yield `crash[${at}].node: node ${node} is faulty, and only a correct node can crash`;
    }
  }
  for (const [at, { node }] of faulty.entries()) {
    const first = faulty.findIndex((it) => it.node === node);
    if (first < at) yield `faulty[${at}].node: node ${node} has a lie in faulty[${first}] already`;
  }
  if (faulty.length >= validators) yield "faulty: expected at least one node to be correct";
}

export function* faultsOf(
  file: ScenarioFile,
  entrants: ReadonlyMap<string, Entrant>,
): Generator<string> {
  yield* faultsOfTimes(file);
  yield* faultsOfNodes(file);
  yield* faultsOfCast(file);
  for (const [at, { lie }] of file.faulty.entries()) {
    for (const [protocol, { lies }] of entrants) {
      const what = `one of the lies of ${protocol} (${Object.keys(lies).join(", ")})`;
      if (!Object.hasOwn(lies, lie)) yield `faulty[${at}].lie: ${expected(what, lie)}`;
    }
  }
}
